package eddy.fem;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.grad;

import eddy.core.EddyException;
import eddy.core.internal.Internal;
import eddy.linalg.SaddlePoint;
import eddy.linalg.SaddlePoint.Component;
import eddy.linalg.SparseMatrix;
import eddy.linalg.StokesPart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What {@link SaddlePoint} has to know of a mixed space: its components, and the linear functions in each. */
@Internal
public final class FlowBlocks {
    private final Space space;
    private final StokesPart stokes;
    private final List<Component> velocity = new ArrayList<>(), scalars = new ArrayList<>();

    /** For a space that {@link #suits}, and its given unknowns. */
    public FlowBlocks(Space space, boolean[] fixed) {
        if (!suits(space))
            throw new EddyException(
                    "saddlePoint() is for a mixed space of a velocity of scalar elements, a pressure and any scalars, in this order, on a mesh without hanging nodes, and not for a "
                            + space + ". Use Solver.direct().");
        this.space = space;
        int pressure = space.part(0).componentCount();
        for (int c = 0; c < space.componentCount(); c++) {
            if (c == pressure) continue;
            int first = space.offset(c);
            boolean[] own = Arrays.copyOfRange(fixed, first, first + space.map(c).size);
            (c < pressure ? velocity : scalars)
                    .add(new Component(first, own, LinearSystem.linearFunctions(space.component(c), own)));
        }
        stokes = stokesPart(space, fixed);
    }

    private static StokesPart stokesPart(Space space, boolean[] fixed) {
        Space velocity = space.part(0), component = space.component(0), pressure = space.part(1);
        boolean[] fixedPressure = Arrays.copyOfRange(fixed, velocity.size(), velocity.size() + pressure.size());
        double[] probe = new double[velocity.size()];
        Arrays.setAll(probe, i -> fixed[i] ? 0 : Math.sin((double) i * i));
        double[] slope =
                Form.of(pressure.test().times(div(velocity.field(probe)))).vector();
        for (int i = 0; i < slope.length; i++) if (fixedPressure[i]) slope[i] = 0;
        return new StokesPart(
                Form.of(dot(grad(component.trial()), grad(component.test()))).matrix(),
                Form.of(component.trial().times(component.test())).matrix(),
                Form.of(pressure.trial().times(pressure.test())).matrix(),
                fixedPressure,
                probe,
                slope);
    }

    /** Whether its parts are a vector with alike components, a scalar and any more scalars, with no hanging nodes. */
    public static boolean suits(Space space) {
        return space.partCount() > 1
                && !space.mesh().hasHangingNodes()
                && space.part(0).isVector()
                && space.part(1).componentCount() == 1
                && IntStream.range(0, space.componentCount())
                        .allMatch(c -> space.element(c).mapping().isEmpty()
                                && !space.map(c).isGlobal());
    }

    /** The preconditioner of a matrix in that space. */
    public SaddlePoint of(SparseMatrix a) {
        if (a.rowCount() != space.size())
            throw new EddyException("This preconditioner is for a " + space + ", and does not fit a " + a + ".");
        return new SaddlePoint(a, velocity, scalars, stokes);
    }
}
