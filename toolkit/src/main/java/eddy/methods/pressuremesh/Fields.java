package eddy.methods.pressuremesh;

import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.FlowSolution;
import eddy.flow.kit.Variables;
import eddy.particles.internal.FieldNodes;
import java.util.Arrays;
import java.util.OptionalDouble;

/** Interpolates the particles' values and the cells' pressure into quadratic fields, with the method's own fits. */
final class Fields {
    private final Layout layout;
    private final FieldNodes nodes;
    private final Space counts;
    /** Each variable's given values. */
    private final Dirichlet[] given;

    Fields(Layout layout) {
        this.layout = layout;
        nodes = new FieldNodes(layout.mesh, 2);
        counts = Space.discontinuous(layout.mesh, 0);
        given = new Dirichlet[layout.variables.count()];
        Arrays.setAll(given, v -> givenValues(layout.variables.get(v)));
    }

    private Dirichlet givenValues(Variables.Variable variable) {
        Dirichlet values = Dirichlet.on(nodes.space);
        for (var entry : variable.conditions().on(layout.mesh).entrySet())
            if (entry.getKey().kind() == Condition.Kind.VALUE)
                values = values.with(
                        nodes.space.trial(),
                        entry.getValue(),
                        Formula.of(entry.getKey().value().node(variable.component())));
        return values;
    }

    FlowSolution solution(double time, Points particles, Points pressure, double[] heatFlows) {
        double[] p = new double[nodes.x.length], numbers = new double[layout.cells];
        double[][] nodal = new double[given.length][p.length];
        layout.forEach(p.length, (fit, i) -> {
            p[i] = fit.value(pressure, nodes.cell[i], nodes.x[i], nodes.y[i]).of(pressure.values[0]);
            fit.value(particles, nodes.cell[i], nodes.x[i], nodes.y[i]);
            for (int v = 0; v < nodal.length; v++) nodal[v][i] = fit.of(particles.values[v]);
        });
        for (int v = 0; v < nodal.length; v++) given[v].impose(nodal[v], time);
        Arrays.setAll(numbers, c -> particles.start[c + 1] - particles.start[c]);
        FlowSolution solution = layout.variables.solution(time, nodes.space, nodal, nodes.space.field(p));
        if (heatFlows.length > 0) {
            double[] flows = heatFlows.clone();
            solution.withHeatFlows(name -> OptionalDouble.of(Arrays.stream(layout.mesh.boundary(name))
                    .mapToDouble(f -> flows[f])
                    .sum()));
        }
        return solution.with("particles", counts.field(numbers));
    }
}
