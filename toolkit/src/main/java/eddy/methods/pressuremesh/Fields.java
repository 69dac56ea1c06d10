package eddy.methods.pressuremesh;

import eddy.fem.Dirichlet;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Conditions;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.mesh.CellMap;
import eddy.mesh.Quadrature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** Interpolates the particles' values and the cells' pressure into quadratic fields, with the method's own fits. */
final class Fields {
    private final Flow flow;
    private final Layout layout;
    private final Space space, counts;
    private final double[] x, y;
    /** A cell of each node. */
    private final int[] cells;

    private final List<Dirichlet> given = new ArrayList<>();

    Fields(Flow flow, Layout layout) {
        this.flow = flow;
        this.layout = layout;
        space = Space.lagrange(layout.mesh, 2);
        counts = Space.discontinuous(layout.mesh, 0);
        x = new double[space.size()];
        y = new double[x.length];
        cells = new int[x.length];
        CellMap map = layout.mesh.cellMap();
        for (int c = 0; c < layout.cells; c++) {
            int[] own = space.unknowns(c);
            List<Quadrature> nodes = space.element(0).functionals(layout.mesh.shape(c));
            for (int k = 0; k < own.length; k++) {
                cells[own[k]] = c;
                x[own[k]] = map.at(c, nodes.get(k).points()[0]).coordinate(0);
                y[own[k]] = map.coordinate(1);
            }
        }
        given.add(values(space.vector(), flow.conditions()));
        for (String name : flow.scalars())
            given.add(values(space, flow.scalar(name).conditions()));
    }

    private static Dirichlet values(Space space, Conditions conditions) {
        Dirichlet values = Dirichlet.on(space);
        for (var entry : conditions.on(space.mesh()).entrySet())
            if (entry.getKey().kind() == Condition.Kind.VALUE)
                values = values.with(
                        space.trial(), entry.getValue(), entry.getKey().value());
        return values;
    }

    FlowSolution solution(double time, Points particles, Points pressure, double[] heatFlows) {
        int n = x.length;
        double[] velocity = new double[2 * n], p = new double[n], numbers = new double[layout.cells];
        double[][] scalars = new double[flow.scalars().size()][n];
        layout.forEach(n, (fit, i) -> {
            p[i] = fit.value(pressure, cells[i], x[i], y[i]).of(pressure.values[0]);
            fit.value(particles, cells[i], x[i], y[i]);
            for (int d = 0; d < 2; d++) velocity[d * n + i] = fit.of(particles.values[d]);
            for (int s = 0; s < scalars.length; s++) scalars[s][i] = fit.of(particles.values[2 + s]);
        });
        given.get(0).impose(velocity, time);
        Arrays.setAll(numbers, c -> particles.start[c + 1] - particles.start[c]);
        FlowSolution solution = new FlowSolution(flow, time, space.vector().field(velocity), space.field(p));
        for (int s = 0; s < scalars.length; s++) {
            given.get(1 + s).impose(scalars[s], time);
            solution.with(flow.scalars().get(s), space.field(scalars[s]));
        }
        if (heatFlows.length > 0) {
            double[] flows = heatFlows.clone();
            solution.withHeatFlows(name -> OptionalDouble.of(Arrays.stream(layout.mesh.boundary(name))
                    .mapToDouble(f -> flows[f])
                    .sum()));
        }
        return solution.with("particles", counts.field(numbers));
    }
}
