package eddy.methods.lowmach;

import eddy.fem.Dirichlet;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.kit.BoundarySites;
import java.util.Arrays;

/** What the boundary conditions do to the unknowns. */
final class Walls {
    final BoundarySites sites;
    /** Each site's unknown. */
    final int[] unknowns;
    /** Which unknowns have a given normal velocity, and which lie on an open boundary. */
    final boolean[] closed, open;

    private final Diamonds grid;
    private final Dirichlet given;

    Walls(Flow flow, Diamonds grid) {
        this.grid = grid;
        sites = BoundarySites.of(
                grid.mesh, flow.conditions(), BoundarySites.centres(grid.mesh, face -> grid.ofFace[face]));
        unknowns = sites.unknowns();
        closed = new boolean[grid.size];
        open = new boolean[grid.size];
        for (int site = 0; site < unknowns.length; site++) {
            closed[unknowns[site]] = sites.has(site, Condition.Kind.VALUE) || sites.has(site, Condition.Kind.SLIP);
            open[unknowns[site]] = flow.isOpen(sites.condition(site).name());
        }
        Space vectors = grid.space.vector();
        given = flow.conditions().values(Dirichlet.on(vectors), grid.mesh, vectors.trial());
    }

    /** Which unknowns have all components given. */
    boolean[] fixed() {
        return Arrays.copyOf(given.fixed(), grid.size);
    }

    /** Removes the components that are given. */
    void clear(double[] v) {
        for (int site = 0; site < unknowns.length; site++) {
            if (!closed[unknowns[site]]) continue;
            double across = 0;
            for (int d = 0; d < grid.dimension; d++)
                across += sites.normal(site, d) * v[d * grid.size + unknowns[site]];
            for (int d = 0, k = unknowns[site]; d < grid.dimension; d++, k += grid.size)
                v[k] = sites.has(site, Condition.Kind.SLIP) ? v[k] - across * sites.normal(site, d) : 0;
        }
    }

    void impose(double[] u, double time) {
        clear(u);
        given.impose(u, time);
    }

    /** Adds the forces of given pressures and tractions. */
    void push(double[] force, double time) {
        for (int site = 0; site < unknowns.length; site++) {
            int i = unknowns[site];
            if (closed[i]) continue;
            double area = sites.measure(site) * grid.turn(grid.centre[3 * i]);
            for (int d = 0; d < grid.dimension; d++) force[d * grid.size + i] += area * sites.traction(site, d, time);
        }
    }
}
