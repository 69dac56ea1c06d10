package eddy.methods.upwindkernel;

import eddy.expr.Formula;
import eddy.flow.Condition;
import eddy.flow.Feature;
import eddy.flow.Simulation;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.flow.TransportSolution;
import eddy.flow.internal.CloudFields;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.Features;
import eddy.linalg.RowBuilder;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.particles.PointCloud;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Collocates u·∇φ - ∇·(D ∇φ) = s at the particles. */
record TransportSolver(UpwindKernel kernel) implements TransportMethod {
    @Override
    public String name() {
        return kernel.label();
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.ANY_SHAPE,
                Set.of(
                        Feature.TWO_DIMENSIONS,
                        Feature.PERIODIC,
                        Feature.ADVECTION,
                        Feature.VARIABLE_VELOCITY,
                        Feature.DIFFUSION,
                        Feature.SOURCE,
                        Feature.BOUNDARY_VALUE,
                        Feature.BOUNDARY_FLUX));
    }

    @Override
    public Optional<String> objection(Transport problem) {
        return problem.features().contains(Feature.BOUNDARY_VALUE)
                ? CloudFields.objection(problem.geometry())
                : Optional.of("it needs a given value on some boundary, to fix the steady state");
    }

    @Override
    public double order() {
        return 2;
    }

    @Override
    public Simulation<TransportSolution> start(Transport problem, int resolution) {
        requireSolvable(problem);
        ParticleOperators operators = new ParticleOperators(problem.geometry(), resolution, kernel);
        double[] phi = new double[operators.cloud.size()];
        return new Steady<>() {
            @Override
            public boolean solveSteady() {
                solve(problem, operators, phi);
                return true;
            }

            @Override
            public List<double[]> state() {
                return List.of(phi);
            }

            @Override
            public TransportSolution solution(double time) {
                return new TransportSolution(
                        problem, time, new CloudFields(problem.geometry(), resolution).scalar(operators.cloud, phi));
            }
        };
    }

    private static void solve(Transport problem, ParticleOperators operators, double[] phi) {
        PointCloud cloud = operators.cloud;
        BoundarySites walls = BoundarySites.of(cloud, problem.conditions());
        int[] wallPoints = walls.unknowns();
        double[] u = cloud.values(problem.velocity().component(0)),
                v = cloud.values(problem.velocity().component(1));
        double[] d = cloud.values(problem.diffusivity()), b = new double[phi.length];
        Formula source = problem.source();
        SparseMatrix a = RowBuilder.build(b.length, b.length, (i, row) -> {
            int site = Arrays.binarySearch(wallPoints, i);
            b[i] = site < 0 ? source.at(cloud.x(i), cloud.y(i)) : walls.value(site, 0, 0);
            if (site < 0) operators.addTransport(row, 1, i, u[i], v[i], d[i], 0);
            else if (walls.has(site, Condition.Kind.VALUE)) row.add(i, 1);
            else operators.addNormal(row, d[i], i, 0);
        });
        Solver.direct().prepare(a).solve(b, phi);
    }

    @Override
    public String toString() {
        return name();
    }
}
