package eddy.bench;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;

import eddy.flow.Density;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.mesh.Domain;
import eddy.methods.lowmach.LowMach;

/** Times a step of the pressure correction scheme with a varying density, after a warm-up. The argument is the resolution. */
public final class LowMachStep {
    private LowMachStep() {}

    public static void main(String[] args) {
        int n = Integer.parseInt(args[0]);
        Flow flow = Flow.on(Domain.unitSquare())
                .viscosity(1e-4)
                .noSlip()
                .bodyForce(vector(0, -1))
                .density(Density.of("y", y -> formula(1).over(y.times(2).plus(1))))
                .species("y", y -> y.initial(formula("(1 + tanh(20*(x - 0.5)))/2")));
        Simulation<FlowSolution> simulation = LowMach.standard().start(flow, n);
        double dt = 0.5 / n;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < 60; k++) {
            long start = System.nanoTime();
            simulation.step(k * dt, dt);
            if (k >= 30) least = Math.min(least, (System.nanoTime() - start) * 1e-9);
        }
        System.out.println("unknowns "
                + simulation.state().stream().mapToInt(a -> a.length).sum() + " seconds " + least);
    }
}
