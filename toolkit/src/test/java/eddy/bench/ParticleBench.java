package eddy.bench;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.ExactFlow;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.linalg.FastPoisson;
import eddy.linalg.Inverse;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.methods.finitepoint.FinitePoint;
import eddy.methods.hybridpressure.HybridPressure;
import eddy.methods.spectralsph.SpectralSph;
import eddy.particles.Kernel;
import eddy.particles.Neighbours;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.time.TimeLoop;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Eddy's sides of the particle and transform benchmarks. It takes a case and a size, and prints "key value" pairs. */
public final class ParticleBench {
    private ParticleBench() {}

    /** The least time of several runs, the first of which warm the JVM. */
    private static double best(int runs, Runnable work) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < runs; i++) {
            long start = System.nanoTime();
            work.run();
            least = Math.min(least, (System.nanoTime() - start) * 1e-9);
        }
        return least;
    }

    /** Numbers in [0, 1) from the Lehmer generator with the multiplier 48271, which the peer repeats. */
    private static double[] uniform(int count, long seed) {
        return LongStream.iterate(seed, s -> s * 48271 % 2147483647)
                .skip(1)
                .limit(count)
                .mapToDouble(s -> s / 2147483647.0)
                .toArray();
    }

    private static String search(int points, boolean nearest) {
        PointCloud cloud = PointCloud.of(Domain.unitSquare(), uniform(points, 12345), uniform(points, 987654321));
        Neighbours[] found = new Neighbours[1];
        double seconds =
                best(3, () -> found[0] = nearest ? cloud.nearest(cloud, 9) : cloud.neighbours(3 / Math.sqrt(points)));
        return "seconds " + seconds + " checksum "
                + (nearest
                        ? IntStream.range(0, points)
                                .mapToLong(i -> found[0].get(i, 8))
                                .sum()
                        : found[0].total());
    }

    private static String transform(int n, boolean periodic) {
        double[] exact =
                PointCloud.centres(Domain.unitSquare(), n).values(Formulas.formula("cos(2*pi*x) * cos(4*pi*y)"));
        double[] b = Arrays.stream(exact).map(v -> -20 * Math.PI * Math.PI * v).toArray(), p = new double[b.length];
        FastPoisson solver = periodic
                ? FastPoisson.grid().periodic(n, 1).periodic(n, 1)
                : FastPoisson.grid().neumann(n, 1).neumann(n, 1);
        double seconds = best(30, () -> solver.solve(b, p));
        Vectors.add(p, -1, exact);
        return "seconds " + seconds + " error " + Vectors.maxNorm(p);
    }

    /** Spectral SPH's pressure equation for a broadband source; the error is that of a smooth one. */
    private static String pressure(int n, boolean iterative) {
        PointCloud cloud = PointCloud.centres(Domain.unitSquare().periodic(), n);
        Inverse solver = iterative
                ? Solver.bicgstab(Preconditioner.jacobi())
                        .tolerance(1e-10)
                        .prepare(Operators.sph(cloud, Kernel.quintic(), 2.0 / n).laplacian())
                : FastPoisson.grid().periodic(n, 1).periodic(n, 1);
        double[] noise = uniform(n * n, 12345);
        double mean = Arrays.stream(noise).average().orElseThrow();
        double[] b = Arrays.stream(noise).map(v -> v - mean).toArray();
        double seconds = best(iterative ? 3 : 500, () -> solver.solve(b));
        int iterations = solver.iterations();
        Formula exact = Formulas.formula("cos(2*pi*x) * cos(4*pi*y)");
        double[] error = solver.solve(cloud.values(Formulas.laplacian(exact)));
        Vectors.add(error, -1, cloud.values(exact));
        return "seconds " + seconds + " error " + Vectors.maxNorm(error) + " iterations " + iterations;
    }

    private static long heap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    /** One step of Taylor-Green flow on n x n particles, and the memory that the simulation holds. */
    private static String step(FlowMethod method, int n) {
        Formula exact = ExactFlow.taylorGreen(1e-3).velocity();
        Flow flow = Flow.on(Domain.unitSquare().periodic()).viscosity(1e-3).initial(exact);
        long before = heap();
        Simulation<FlowSolution> simulation = method.start(flow, n);
        double dt = simulation.stableTimeStep();
        TimeLoop loop = TimeLoop.of(simulation).timeStep(dt);
        double seconds = best(Math.max(3, 400_000 / (n * n)), () -> loop.until(loop.time() + 5 * dt)) / 5;
        long bytes = heap() - before;
        return "seconds " + seconds + " error "
                + simulation.solution(loop.time()).velocity().errors(exact).get("L2") + " particles " + n * n
                + " bytes " + bytes;
    }

    public static void main(String[] arguments) {
        int size = Integer.parseInt(arguments[1]);
        System.out.println(
                switch (arguments[0]) {
                    case "radius" -> search(size, false);
                    case "nearest" -> search(size, true);
                    case "fft" -> transform(size, true);
                    case "cosine" -> transform(size, false);
                    case "sph-transform" -> pressure(size, false);
                    case "sph-iteration" -> pressure(size, true);
                    case "step-sph" -> step(SpectralSph.kernel(Kernel.gaussian4()), size);
                    case "step-finite-point" -> step(FinitePoint.standard(), size);
                    case "step-hybrid" -> step(HybridPressure.standard(), size);
                    default -> throw new IllegalArgumentException("There is no case " + arguments[0] + ".");
                });
    }
}
