package eddy.fem;

import static eddy.expr.Formulas.dot;
import static eddy.fem.Forms.normal;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.core.internal.Internal;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.linalg.SparseMatrix;
import eddy.mesh.CellMap;
import eddy.mesh.Faces;
import eddy.mesh.Quadrature;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Given values of unknowns on boundaries. Where two conditions meet, the later one holds. */
public final class Dirichlet {
    /**
     * The unknowns of one condition, each with the samples of its functional: x, y, z, a signed weight and the value's
     * component.
     */
    private record Condition(Formula value, int[] unknowns, int[] start, double[] samples) {}

    private static final int SAMPLE = 5;

    private final Space space;
    private final boolean[] fixed;
    private final List<Condition> conditions;

    private Dirichlet(Space space, boolean[] fixed, List<Condition> conditions) {
        this.space = space;
        this.fixed = fixed;
        this.conditions = conditions;
    }

    /** No conditions yet. */
    public static Dirichlet on(Space space) {
        return new Dirichlet(space, new boolean[space.size()], List.of());
    }

    /**
     * With a condition on some faces, such as {@code mesh.boundary("inlet")}.
     *
     * @param unknown a trial function of the space, or one of its components. That of an H(div) space takes the
     * normal component of a vector, or a scalar as the outward one.
     */
    public Dirichlet with(Expression unknown, int[] faces, Expression value) {
        Formula u = unknown.formula();
        Formula g = value.formula();
        Leaves.Value whole = vectorElement(u);
        if (whole != null) {
            if (g.rank() > 1 || (g.rank() == 0 && !g.isZero() && whole.map().element.piola == Piola.COVARIANT))
                g.ofRank(1, "The boundary value of this unknown");
            return with(condition(whole.map(), whole.offset(), faces, g));
        }
        if (!g.isZero() && !(g.rank() == 0 && u.size() == 1)) g.ofRank(u.rank(), "The boundary value of this unknown");
        Dirichlet all = this;
        for (int c = 0; c < u.size(); c++) {
            if (!(u.node(c).symbol() instanceof Leaves.Value v
                    && v.code() == 0
                    && !v.map().isVector()
                    && v.owner().equals(new Leaves.Argument(space, Leaves.Role.TRIAL)))) {
                throw new EddyException(
                        "A Dirichlet condition is for a trial function of the equation's space, or a component of one that has its own unknowns, not for "
                                + u + ".");
            }
            Condition condition = condition(v.map(), v.offset(), faces, Formula.of(g.node(c)));
            if (condition.unknowns.length == 0 && faces.length > 0)
                throw new EddyException("The element " + v.map().element
                        + " has no unknowns on the boundary. Impose the value weakly, with terms in onBoundary(...).");
            all = all.with(condition);
        }
        return all;
    }

    private Dirichlet with(Condition condition) {
        boolean[] marked = fixed.clone();
        for (int i : condition.unknowns) marked[i] = true;
        return new Dirichlet(
                space,
                marked,
                Stream.concat(conditions.stream(), Stream.of(condition)).toList());
    }

    /**
     * The first component of a vector element's trial function, if the unknown is that function or its normal
     * component.
     */
    private Leaves.@Nullable Value vectorElement(Formula unknown) {
        for (int part = 0; part < space.partCount(); part++) {
            if (!space.part(part).map(0).isVector()) continue;
            Formula u = space.trial(part);
            if (Stream.of(u, dot(u, normal()), dot(normal(), u))
                    .anyMatch(f -> f.nodes().equals(unknown.nodes())))
                return (Leaves.Value) u.node(0).symbol();
        }
        return null;
    }

    private static Condition condition(DofMap map, int offset, int[] faces, Formula value) {
        Faces all = map.mesh.faces();
        CellMap cellMap = map.mesh.cellMap();

        Frame frame = new Frame(map.mesh, 1);
        BitSet seen = new BitSet();
        IntList unknowns = new IntList();
        IntList start = new IntList();
        DoubleList samples = new DoubleList();
        List<Map.Entry<Integer, int[]>> touched = new ArrayList<>();
        for (int face : faces)
            touched.add(
                    Map.entry(all.cell(face, 0), map.basis(all.cell(face, 0)).onFace(all.local(face, 0))));
        touched.addAll(HangingNodes.coarseEdges(map, faces));
        for (var own : touched) {
            int cell = own.getKey();
            Basis basis = map.basis(cell);
            for (int i : own.getValue()) {
                int place = map.start[cell] + i;
                if (seen.get(map.dofs[place])) continue;
                seen.set(map.dofs[place]);
                unknowns.add(offset + map.dofs[place]);
                start.add(samples.size());
                Quadrature functional = basis.functionals.get(i);
                for (int q = 0; q < functional.size(); q++) {
                    cellMap.at(cell, functional.points()[q]);
                    double[] weights = map.isVector()
                            ? weights(basis, i, q, frame, cell, value.rank())
                            : new double[] {functional.weights()[q]};
                    for (int c = 0; c < weights.length; c++) {
                        for (int d = 0; d < 3; d++) samples.add(cellMap.coordinate(d));
                        samples.add(map.sign(place) * weights[c]);
                        samples.add(c);
                    }
                }
            }
        }
        start.add(samples.size());
        return new Condition(value, unknowns.toArray(), start.toArray(), samples.toArray());
    }

    /**
     * The weights of a vector's components at one point of a functional, or that of a scalar which is the outward
     * component.
     */
    private static double[] weights(Basis basis, int functional, int q, Frame frame, int cell, int rank) {
        frame.load(new int[] {cell}, 0, 1);
        frame.moveTo(basis.functionals.get(functional).points()[q]);
        double[] weights = IntStream.range(0, basis.width)
                .mapToDouble(axis -> basis.weight(functional, q, axis, frame, 0))
                .toArray();
        if (rank == 1) return weights;
        Vector outward = Vector.of(frame.reference).minus(Vector.of(basis.shape.centre()));
        double sign = basis.functionals.get(functional).weights()[q]
                * outward.dot(basis.directions.get(functional).get(q));
        return new double[] {Math.signum(sign) * Vector.of(weights).norm()};
    }

    /** With one unknown held at zero, such as a pressure that is otherwise free by a constant. */
    public Dirichlet pin(int unknown) {
        return with(new Condition(Formulas.formula(0), new int[] {unknown}, new int[2], new double[0]));
    }

    /** With several unknowns held at zero. */
    @Internal
    public Dirichlet pinAll(int[] unknowns) {
        return with(new Condition(Formulas.formula(0), unknowns, new int[unknowns.length + 1], new double[0]));
    }

    /** Which unknowns are given, as {@link SparseMatrix#fix} takes them. Do not change it. */
    public boolean[] fixed() {
        return fixed;
    }

    /** Writes the given values at a time into a vector of unknowns. */
    public void impose(double[] unknowns, double time) {
        for (Condition c : conditions) {
            double[] s = c.samples;
            for (int i = 0; i < c.unknowns.length; i++) {
                double sum = 0;
                for (int k = c.start[i]; k < c.start[i + 1]; k += SAMPLE)
                    sum += s[k + 3] * c.value.value((int) s[k + 4], s[k], s[k + 1], s[k + 2], time);
                unknowns[c.unknowns[i]] = sum;
            }
        }
    }

    /** Writes zeros at the given unknowns, as a residual or a correction has them. */
    public void clear(double[] vector) {
        for (Condition c : conditions) for (int i : c.unknowns) vector[i] = 0;
    }

    /** Changes A x = b in place so that its solution has the given values, and stays symmetric if it was. */
    public void apply(SparseMatrix a, double[] b, double time) {
        impose(b, time);
        a.fix(fixed, b);
    }
}
