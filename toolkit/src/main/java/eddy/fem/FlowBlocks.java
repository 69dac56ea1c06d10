package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Internal;
import eddy.linalg.SaddlePoint;
import eddy.linalg.SaddlePoint.Component;
import eddy.linalg.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What {@link SaddlePoint} has to know of a mixed space: its components, and the linear functions in each. */
@Internal
public final class FlowBlocks {
    private final Space space;
    private final List<Component> velocity = new ArrayList<>(), scalars = new ArrayList<>();

    /** For a space that {@link #suits}, and its given unknowns. */
    public FlowBlocks(Space space, boolean[] fixed) {
        if (!suits(space))
            throw new EddyException(
                    "saddlePoint() is for a mixed space of a Lagrange velocity, a pressure and any Lagrange scalars, in this order, on a mesh without hanging nodes, and not for a "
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
    }

    /** Whether its parts are a Lagrange vector, a scalar and any Lagrange scalars, with no hanging nodes. */
    public static boolean suits(Space space) {
        return space.partCount() > 1
                && !space.mesh().hasHangingNodes()
                && space.part(0).isVector()
                && space.part(1).componentCount() == 1
                && IntStream.range(0, space.componentCount())
                        .filter(c -> c != space.part(0).componentCount())
                        .allMatch(c -> space.element(c)
                                .equals(Element.lagrange(
                                        Math.max(1, space.map(c).degree()))));
    }

    /** The preconditioner of a matrix in that space. */
    public SaddlePoint of(SparseMatrix a) {
        if (a.rowCount() != space.size())
            throw new EddyException("This preconditioner is for a " + space + ", and does not fit a " + a + ".");
        return new SaddlePoint(a, velocity, scalars);
    }
}
