package eddy.methods.lowmach;

import eddy.fem.Dirichlet;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;

/** What the boundary conditions do to the unknowns. */
final class Walls {
    /** The unknowns on the boundary, with their conditions. */
    final int[] unknowns;

    final Condition[] conditions;
    /** Which unknowns have a given normal velocity, and which lie on an open boundary. */
    final boolean[] closed, open;

    private final Diamonds grid;
    private final Dirichlet given;
    private final double[] normal;

    Walls(Flow flow, Diamonds grid) {
        this.grid = grid;
        Map<Condition, int[]> all = flow.conditions().on(grid.mesh);
        unknowns = all.values().stream()
                .flatMapToInt(Arrays::stream)
                .map(f -> grid.ofFace[f])
                .toArray();
        conditions = all.entrySet().stream()
                .flatMap(e -> Collections.nCopies(e.getValue().length, e.getKey()).stream())
                .toArray(Condition[]::new);
        normal = all.values().stream()
                .flatMapToInt(Arrays::stream)
                .mapToObj(grid.mesh.faces()::areaVector)
                .flatMapToDouble(a -> IntStream.range(0, 3).mapToDouble(d -> a.get(d) / a.norm()))
                .toArray();
        closed = new boolean[grid.size];
        open = new boolean[grid.size];
        for (int b = 0; b < unknowns.length; b++) {
            closed[unknowns[b]] =
                    conditions[b].kind() == Condition.Kind.VALUE || conditions[b].kind() == Condition.Kind.SLIP;
            open[unknowns[b]] = flow.isOpen(conditions[b].name());
        }
        Space vectors = grid.space.vector();
        Dirichlet values = Dirichlet.on(vectors);
        for (var e : all.entrySet())
            if (e.getKey().kind() == Condition.Kind.VALUE)
                values = values.with(vectors.trial(), e.getValue(), e.getKey().value());
        given = values;
    }

    /** Which unknowns have all components given. */
    boolean[] fixed() {
        return Arrays.copyOf(given.fixed(), grid.size);
    }

    /** Removes the components that are given. */
    void clear(double[] v) {
        for (int b = 0; b < unknowns.length; b++) {
            if (!closed[unknowns[b]]) continue;
            double along = 0;
            for (int d = 0; d < grid.dimension; d++) along += normal[3 * b + d] * v[d * grid.size + unknowns[b]];
            for (int d = 0, k = unknowns[b]; d < grid.dimension; d++, k += grid.size)
                v[k] = conditions[b].kind() == Condition.Kind.SLIP ? v[k] - along * normal[3 * b + d] : 0;
        }
    }

    void impose(double[] u, double time) {
        clear(u);
        given.impose(u, time);
    }

    /** Adds the forces of given pressures and tractions. */
    void push(double[] force, double time) {
        for (int b = 0; b < unknowns.length; b++) {
            int i = unknowns[b];
            if (closed[i] || conditions[b].value().isZero()) continue;
            double size = 0;
            for (int d = 0; d < grid.dimension; d++) size += normal[3 * b + d] * grid.area[d * grid.size + i];
            boolean pressure = conditions[b].kind() == Condition.Kind.PRESSURE;
            for (int d = 0; d < grid.dimension; d++)
                force[d * grid.size + i] += (pressure ? -normal[3 * b + d] : 1)
                        * size
                        * conditions[b]
                                .value()
                                .value(
                                        pressure ? 0 : d,
                                        grid.centre[3 * i],
                                        grid.centre[3 * i + 1],
                                        grid.centre[3 * i + 2],
                                        time);
        }
    }
}
