package eddy.particles;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.dx;
import static eddy.expr.Formulas.dy;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.laplacian;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.expr.Formula;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.Vectors;
import eddy.mesh.Body;
import eddy.mesh.Domain;
import eddy.particles.internal.CollocatedPoisson;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ParticlesTest {
    private static final Formula WAVE = formula("sin(2*pi*x) * cos(2*pi*y)");

    @Property(tries = 30, seed = "1")
    void searchesAgreeWithBruteForce(@ForAll long seed, @ForAll boolean periodic) {
        SplittableRandom random = new SplittableRandom(seed);
        Domain box = periodic ? Domain.rectangle(-1, 0, 1, 1).periodic() : Domain.rectangle(-1, 0, 1, 1);
        PointCloud cloud = PointCloud.of(
                box,
                random.doubles(150, -1.2, 1.2).toArray(),
                random.doubles(150, 0, 1).toArray());
        double radius = random.nextDouble(0.01, 0.45);
        Neighbours within = cloud.neighbours(radius), nearest = cloud.nearest(cloud, 5);
        for (int point = 0; point < cloud.size(); point++) {
            int i = point;
            int[] sorted = IntStream.range(0, 150)
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> cloud.offset(i, j).norm()))
                    .mapToInt(j -> j)
                    .toArray();
            assertArrayEquals(Arrays.copyOf(sorted, 5), nearest.of(i));
            assertArrayEquals(
                    Arrays.stream(sorted)
                            .filter(j -> j != i && cloud.offset(i, j).norm() <= radius)
                            .sorted()
                            .toArray(),
                    Arrays.stream(within.of(i)).sorted().toArray());
        }
    }

    @Property(tries = 10, seed = "1")
    void fitsAreExactForQuadraticsAroundBodies(@ForAll long seed) {
        Domain domain =
                Domain.unitSquare().without("egg", Body.levelSet(formula("(x - 0.4)^2 + 2*(y - 0.5)^2 - 0.05")));
        PointCloud cloud = PointCloud.lattice(domain, 16).jittered(0.3, seed), targets = PointCloud.centres(domain, 11);
        Formula q = formula("1 + 2*x - y + 3*x^2 - x*y + y^2/2");
        double[] values = cloud.values(q);
        Operators own = Operators.leastSquares(cloud, 3 * cloud.spacing()),
                other = Operators.leastSquares(cloud, targets, 3 * cloud.spacing());
        assertArrayEquals(cloud.values(dx(q).plus(dy(q))), own.divergence(values, values), 1e-9);
        assertArrayEquals(cloud.values(formula(7)), own.laplacian().times(values), 1e-8);
        assertArrayEquals(targets.values(dy(q)), other.dy().times(values), 1e-9);
        assertArrayEquals(
                targets.values(q), Operators.interpolation(cloud, targets).times(values), 1e-10);
        assertEquals(q.at(0.75, 0.25), cloud.field(values, domain.triangles(8)).at(0.75, 0.25), 1e-10);
    }

    private static double order(Function<PointCloud, Operators> make) {
        double[] errors = IntStream.of(24, 48)
                .mapToDouble(n -> {
                    PointCloud cloud = PointCloud.lattice(Domain.unitSquare().periodic(), n);
                    Operators d = make.apply(cloud);
                    double[] error = d.laplacian().plus(5, d.dx()).times(cloud.values(WAVE));
                    Vectors.add(error, -1, cloud.values(laplacian(WAVE).plus(dx(WAVE).times(5))));
                    return Vectors.maxNorm(error);
                })
                .toArray();
        return Math.log(errors[0] / errors[1]) / Math.log(2);
    }

    @Test
    void operatorsHaveTheirOrders() {
        assertEquals(2, order(c -> Operators.sph(c, Kernel.quintic(), 2 * c.spacing())), 0.2);
        assertEquals(2, order(c -> Operators.sph(c, Kernel.wendland(), 4 * c.spacing())), 0.2);
        assertEquals(4, order(c -> Operators.sph(c, Kernel.gaussian4().cutAt(5), 2 * c.spacing())), 0.2);
        assertEquals(2, order(c -> Operators.mps(c, Kernel.quartic(), 2 * c.spacing())), 0.2);
        assertEquals(2, order(c -> Operators.leastSquares(c, 3 * c.spacing())), 0.2);
    }

    @Test
    void wallsHaveNamesAndNormals() {
        PointCloud cloud = PointCloud.lattice(Domain.unitSquare().without("disc", Body.circle(0.5, 0.5, 0.2)), 50);
        assertEquals(50, cloud.wall("disc").length);
        assertEquals(250, cloud.wall().length);
        for (int i : cloud.wall("disc"))
            assertEquals((0.5 - cloud.y(i)) / 0.2, cloud.normal(i).y(), 1e-6);
        assertEquals(-Math.sqrt(0.5), cloud.normal(0).x(), 1e-12);
        PointCloud nodes = PointCloud.of(Domain.unitSquare().periodic("x").triangles(5));
        assertEquals(30, nodes.size());
        assertEquals(0.2, nodes.spacing(), 1e-12);
        for (int i : nodes.wall("top")) assertEquals(1, nodes.normal(i).y(), 1e-12);
    }

    @Test
    void degenerateCloudsAreReportedWithThePlace() {
        double[] t = IntStream.range(0, 20).mapToDouble(i -> 0.25 + i / 40.0).toArray();
        PointCloud line = PointCloud.of(Domain.unitSquare(), t, t);
        assertRefused("(0.25, 0.25): the 20 points in reach are collinear", () -> Operators.leastSquares(line, 1));
        assertRefused("(0.25, 0.25): it has only 1", () -> Operators.leastSquares(line, 0.001));
        assertRefused("(0.25, 0.25) has no neighbour", () -> Operators.mps(line, Kernel.quartic(), 0.01));
        t[1] = t[0];
        assertRefused("coincide at (0.25, 0.25)", () -> Operators.sph(line.movedTo(t, t), Kernel.quintic(), 0.1));
        t[1] = Double.NaN;
        assertRefused("Point 1", () -> line.movedTo(t, t));
    }

    @Test
    void theCapacitanceSolverAgreesWithIteration() {
        assertSolvesAsIteration(Domain.rectangle(0, 0, 1.5, 1).periodic());
    }

    @Test
    void theCapacitanceSolverTakesAChannelsWallsAsABody() {
        assertSolvesAsIteration(Domain.rectangle(0, 0, 1.5, 1).periodic("x"));
    }

    @Test
    void multigridSolvesTheCollocatedPressure() {
        PointCloud cloud =
                PointCloud.lattice(Domain.unitSquare().periodic().without("disc", Body.circle(0.5, 0.5, 0.2)), 60);
        Operators d = Operators.leastSquares(cloud, 3 * cloud.spacing());
        double[] b = new SplittableRandom(1).doubles(cloud.size()).toArray(), p = new double[b.length];
        assertEquals(
                new CollocatedPoisson(cloud, d, 0, null).solve(b, p),
                new CollocatedPoisson(cloud, d, 0, Solver.bicgstab(Preconditioner.multigrid())).solve(b, p),
                1e-6);
    }

    private static void assertSolvesAsIteration(Domain box) {
        PointCloud cloud = PointCloud.lattice(box.without("disc", Body.circle(0.6, 0.45, 0.15)), 20);
        Operators d = Operators.leastSquares(cloud, 3 * cloud.spacing());
        double[] b = new SplittableRandom(1).doubles(cloud.size()).toArray(),
                direct = new double[b.length],
                iterated = new double[b.length];
        assertEquals(
                new CollocatedPoisson(cloud, d, 1, Solver.gmres(Preconditioner.ilu())).solve(b, iterated),
                new CollocatedPoisson(cloud, d, 1, null).solve(b, direct),
                1e-8);
        assertArrayEquals(d.dx().times(iterated), d.dx().times(direct), 1e-8);
    }
}
