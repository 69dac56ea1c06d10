package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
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
import java.util.stream.Stream;

/** Given values of unknowns on boundaries. Where two conditions meet, the later one holds. */
public final class Dirichlet {
    /** The unknowns of one condition, each with the points (x, y, z) and signed weights of its functional. */
    private record Condition(Formula value, int[] unknowns, int[] start, double[] samples) {}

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
     * @param unknown a trial function of the space, or one of its components
     */
    public Dirichlet with(Expression unknown, int[] faces, Expression value) {
        Formula u = unknown.formula();
        Formula g = value.formula();
        if (!g.isZero() && !(g.rank() == 0 && u.size() == 1)) g.ofRank(u.rank(), "The boundary value of this unknown");
        boolean[] marked = fixed.clone();
        List<Condition> all = new ArrayList<>(conditions);
        for (int c = 0; c < u.size(); c++) {
            if (!(u.node(c).symbol() instanceof Leaves.Value v
                    && v.code() == 0
                    && v.owner().equals(new Leaves.Argument(space, Leaves.Role.TRIAL)))) {
                throw new EddyException(
                        "A Dirichlet condition is for a trial function of the equation's space, or a component of one, not for "
                                + u + ".");
            }
            Condition condition = condition(v.map(), v.offset(), faces, Formula.of(g.node(c)));
            if (condition.unknowns.length == 0 && faces.length > 0)
                throw new EddyException("The element " + v.map().element
                        + " has no unknowns on the boundary. Impose the value weakly, with terms in onBoundary(...).");
            for (int i : condition.unknowns) marked[i] = true;
            all.add(condition);
        }
        return new Dirichlet(space, marked, all);
    }

    private static Condition condition(DofMap map, int offset, int[] faces, Formula value) {
        Faces all = map.mesh.faces();
        CellMap cellMap = map.mesh.cellMap();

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
                    for (int d = 0; d < 3; d++) samples.add(cellMap.coordinate(d));
                    samples.add(map.sign(place) * functional.weights()[q]);
                }
            }
        }
        start.add(samples.size());
        return new Condition(value, unknowns.toArray(), start.toArray(), samples.toArray());
    }

    /** With one unknown held at zero, such as a pressure that is otherwise free by a constant. */
    public Dirichlet pin(int unknown) {
        boolean[] marked = fixed.clone();
        marked[unknown] = true;
        Condition zero = new Condition(Formulas.formula(0), new int[] {unknown}, new int[2], new double[0]);
        return new Dirichlet(
                space,
                marked,
                Stream.concat(conditions.stream(), Stream.of(zero)).toList());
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
                for (int k = c.start[i]; k < c.start[i + 1]; k += 4)
                    sum += s[k + 3] * c.value.value(0, s[k], s[k + 1], s[k + 2], time);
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
