package eddy.bench;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.Transport;
import eddy.flow.TransportSolution;
import eddy.mesh.Domain;
import eddy.methods.semilagrangian.SemiLagrangian;

/** Monte Carlo diffusion of a sine wave on one periodic element of degree 8, over 50 steps. The argument is the number of samples. */
public final class SamplingBenchmark {
    private SamplingBenchmark() {}

    public static void main(String[] arguments) {
        int samples = Integer.parseInt(arguments[0]);
        Formula exact = Formulas.formula("2 + exp(-4*pi^2*t) * sin(2*pi*x)");
        Transport problem =
                Transport.on(Domain.interval(0, 1).periodic()).diffusivity(1).initial(exact);
        SemiLagrangian method = SemiLagrangian.degree(8).timeOrder(1);
        // Like the peer, it first runs once untimed.
        solve(problem, method.samples(samples).seed(2));
        long start = System.nanoTime();
        TransportSolution solution = solve(problem, method.samples(samples));
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.println("samples " + samples + " seconds " + seconds + " error "
                + method.norms(solution, exact).summed());
    }

    private static TransportSolution solve(Transport problem, SemiLagrangian method) {
        return problem.using(method).resolution(1).timeStep(1e-5).until(5e-4);
    }
}
