package eddy.methods.hybridvolume;

import eddy.fem.Field;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.volumes.FaceDual;
import java.util.List;
import java.util.function.BiFunction;

/** The boundary conditions at the nodes of a dual mesh, and solutions from the values there. */
final class NodeConditions {
    final BoundaryData velocity;
    private final BoundaryData slip;
    private final BoundaryData[] values;
    private final BoundaryData[] fluxes;
    private final Flow flow;
    private final FaceDual dual;
    private final List<Carried> variables;
    private final int d;

    NodeConditions(Flow flow, FaceDual dual, List<Carried> variables) {
        this.flow = flow;
        this.dual = dual;
        this.variables = variables;
        d = dual.mesh().dimension();
        BiFunction<Carried, Condition.Kind, BoundaryData> data = (v, kind) ->
                new BoundaryData(dual.mesh(), v.conditions(), kind, BoundaryData.centres(dual.mesh(), dual::node));
        velocity = data.apply(variables.get(0), Condition.Kind.VALUE);
        slip = data.apply(variables.get(0), Condition.Kind.SLIP);
        values = variables.stream()
                .skip(d)
                .map(v -> data.apply(v, Condition.Kind.VALUE))
                .toArray(BoundaryData[]::new);
        fluxes = variables.stream()
                .skip(d)
                .map(v -> data.apply(v, Condition.Kind.FLUX))
                .toArray(BoundaryData[]::new);
    }

    void slide(double[][] w) {
        slip.removeNormal(w);
    }

    void imposeVelocity(double time, double[][] w) {
        slide(w);
        for (int k = 0; k < d; k++) velocity.impose(time, k, w[k]);
    }

    void addFluxes(double time, double dt, double[][] w) {
        for (int s = 0; s < fluxes.length; s++) fluxes[s].addFlux(time, dt, dual.volumes(), w[d + s]);
    }

    void imposeScalars(double time, double[][] w) {
        for (int s = 0; s < values.length; s++) values[s].impose(time, 0, w[d + s]);
    }

    FlowSolution solution(double time, double[][] w, Field pressure) {
        double[] u = new double[d * dual.size()];
        for (int k = 0; k < d; k++) System.arraycopy(w[k], 0, u, k * dual.size(), dual.size());
        FlowSolution solution =
                new FlowSolution(flow, time, dual.space().vector().field(u), pressure);
        for (int v = d; v < w.length; v++)
            solution.with(variables.get(v).name(), dual.space().field(w[v].clone()));
        return solution;
    }
}
