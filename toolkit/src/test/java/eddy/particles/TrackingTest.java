package eddy.particles;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.fem.Forms;
import eddy.fem.Space;
import eddy.fem.VectorField;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.particles.Tracking.Algorithm;
import eddy.particles.internal.CellPlanes;
import eddy.particles.internal.CellWalk;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TrackingTest {
    private static Mesh distorted(Shape shape, long seed) {
        Domain box = shape.dimension() == 2 ? Domain.unitSquare() : Domain.unitCube();
        return (seed % 2 == 0 ? box : box.periodic("x")).mesh(shape, 5).perturbed(seed % 5 == 0 ? 0 : 0.18, seed);
    }

    /** A vertex, or the middle of an edge, a face or the cell. */
    private static Vector specialPoint(Mesh mesh, int cell, SplittableRandom random) {
        int[][] entities = mesh.shape(cell).entities(random.nextInt(mesh.dimension() + 1));
        int[] corners = entities[random.nextInt(entities.length)];
        return Arrays.stream(corners)
                .mapToObj(v -> mesh.vertex(mesh.vertexOf(cell, v)))
                .reduce(Vector::plus)
                .orElseThrow()
                .times(1.0 / corners.length);
    }

    /** Mirrors and shifts make the end in a unit box known. */
    private static double folded(double x, boolean periodic) {
        return periodic ? x - Math.floor(x) : Math.abs(x - 2 * Math.rint(x / 2));
    }

    /** Ten tries on five shapes, each of over 200,000 crossings. */
    @Property(tries = 10, seed = "7")
    void noParticleIsLostInTenMillionCrossings(@ForAll @IntRange(max = 1000) int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (Shape shape :
                List.of(Shape.TRIANGLE, Shape.QUADRILATERAL, Shape.TETRAHEDRON, Shape.HEXAHEDRON, Shape.PRISM)) {
            Mesh mesh = distorted(shape, seed);
            CellWalk walk =
                    new CellWalk(new CellPlanes(mesh), new boolean[mesh.faces().count()]);
            for (double crossings = 0; crossings < 200_000; ) {
                walk.cell = random.nextInt(mesh.cellCount());
                Vector from = specialPoint(mesh, walk.cell, random);
                Vector aim = random.nextBoolean()
                        ? specialPoint(
                                mesh, random.nextBoolean() ? walk.cell : random.nextInt(mesh.cellCount()), random)
                        : Vector.of(random.doubles(mesh.dimension()).toArray());
                Vector to = from.plus(aim.minus(from).times(1 + random.nextInt(12)));
                for (int d = 0; d < 3; d++) {
                    walk.at[d] = from.get(d);
                    walk.to[d] = to.get(d);
                    // A path crosses at least one face for each layer of cells.
                    crossings += Math.max(0, Math.floor(5 * Math.abs(to.get(d) - from.get(d))) - 1);
                }
                assertTrue(walk.finish());
                for (int d = 0; d < mesh.dimension(); d++) {
                    boolean periodic = d == 0 && seed % 2 == 1;
                    double error = walk.at[d] - folded(to.get(d), periodic), least = 9, most = -9;
                    assertEquals(0, periodic ? error - Math.rint(error) : error, 1e-10);
                    for (int v = 0; v < shape.vertexCount(); v++) {
                        least = Math.min(least, mesh.node(walk.cell, v, d));
                        most = Math.max(most, mesh.node(walk.cell, v, d));
                    }
                    assertTrue(walk.at[d] > least - 1e-12 && walk.at[d] < most + 1e-12);
                }
            }
        }
    }

    @Property(tries = 6, seed = "3")
    void everyRemovalIsCountedAtItsOutlet(@ForAll @IntRange(max = 100) int half, @ForAll Algorithm algorithm) {
        Mesh mesh = distorted(Shape.HEXAHEDRON, 2L * half);
        Swarm start = Tracking.in(mesh, vector(1, 0.5, 0)).fill(2000);
        Swarm swarm = Tracking.in(mesh, vector(1, 0.5, 0))
                .using(algorithm)
                .timeStep(0.25)
                .fill(2000)
                .until(0.5);
        int right = 0, top = 0;
        for (int i = 0; i < 2000; i++) {
            double toRight = 1 - start.position(i).x(),
                    toTop = 2 * (1 - start.position(i).y());
            if (toRight < Math.min(0.5, toTop)) right++;
            else if (toTop < 0.5) top++;
        }
        assertEquals(Map.of("right", right, "top", top), swarm.removed());
        assertEquals(2000 - right - top, swarm.count());
        assertEquals(swarm.count(), Forms.integral(swarm.concentration()), 1e-8);
    }

    @Test
    void dispersionIsExactAcrossPeriodicFacesAndOnAnyThreadCount() {
        Tracking tracking = Tracking.in(Domain.unitSquare().periodic().triangles(6), vector(1, 0))
                .langevin(1, 1)
                .timeStep(1);
        Supplier<Swarm> run =
                () -> tracking.release(10_000, new Vector(0.5, 0.5)).until(2);
        Swarm swarm = run.get();
        Moment spread = swarm.moment("yy"), mean = swarm.moment("x");
        assertEquals(2 * (2 - 1 + Math.exp(-2)), spread.value(), 4 * spread.standardError());
        assertEquals(2.5, mean.value(), 4 * mean.standardError());
        assertEquals(Math.sqrt(2e-4), spread.standardError() / spread.value(), 1e-3);
        assertEquals(spread, Parallel.serially(run).moment("yy"));
    }

    @Test
    void wallsKeepAWellMixedCloudWellMixed() {
        Swarm swarm = Tracking.in(distorted(Shape.TRIANGLE, 2), vector(0, 0))
                .langevin(0.3, 1)
                .timeStep(0.4)
                .fill(20_000)
                .until(2);
        assertEquals(
                1.0 / 12, swarm.moment("xx").value(), 4 * swarm.moment("xx").standardError());
        assertEquals(1, swarm.moment("vv").value(), 0.04);
    }

    @Test
    void aVortexOrAnUnevenTurbulenceKeepsACloudWellMixed() {
        Mesh mesh = Domain.unitSquare().quadrilaterals(32);
        Tracking vortex = Tracking.in(mesh, vector("sin(pi*x)*cos(pi*y)", "-cos(pi*x)*sin(pi*y)"))
                .langevin(0.1, 0.1);
        assertEquals(1.0 / 12, vortex.fill(4000).until(3).moment("xx").value(), 0.005);
        assertTrue(vortex.pressure(formula(0)).fill(4000).until(3).moment("xx").value() > 0.11);
        Tracking uneven = Tracking.in(mesh, vector(0, 0)).langevin(formula(0.1), formula("0.3 + 0.7*x"));
        assertEquals(0.5, uneven.fill(4000).until(5).moment("x").value(), 0.02);
    }

    @Test
    void tracersSlideAlongAFaceThatTrapsThem() {
        Swarm swarm = Tracking.in(Domain.unitSquare().quadrilaterals(8), vector("1", "0.5 - y"))
                .using(Algorithm.CELL_TO_CELL)
                .timeStep(0.8)
                .release(1, new Vector(0.1, 0.51))
                .until(0.8);
        assertEquals(0.9, swarm.position(0).x(), 1e-9);
        assertEquals(0.5, swarm.position(0).y(), 2e-3);
    }

    @Test
    void tracersFollowComputedVelocitiesInTimeAtFourthOrder() {
        Space space =
                Space.lagrange(Domain.rectangle(-1, -1, 1, 1).triangles(4), 1).vector();
        List<VectorField> spinUp = DoubleStream.of(0, 1, 2)
                .mapToObj(t -> space.interpolate(vector("-y*t", "x*t"), t).vector())
                .toList();
        DoubleUnaryOperator error = dt -> Tracking.in(spinUp)
                .timeStep(dt)
                .release(1, new Vector(0.5, 0))
                .until(2)
                .position(0)
                .minus(new Vector(Math.cos(2) / 2, Math.sin(2) / 2))
                .norm();
        assertEquals(16, error.applyAsDouble(0.1) / error.applyAsDouble(0.05), 2);
        assertRefused(
                "known only until t = 2", () -> Tracking.in(spinUp).fill(1).until(3));
    }

    @Test
    void badInputIsRefused() {
        Tracking tracking = Tracking.in(Domain.unitSquare().triangles(2), vector(1, 0));
        assertRefused("(0.5, 1.25) is outside the mesh", () -> tracking.release(5, new Vector(0.5, 1.25)));
        assertRefused("no boundary \"exit\"", () -> tracking.outlets("exit"));
        assertRefused("no moment", () -> tracking.recording("xz"));
        assertRefused("cannot be negative", () -> tracking.langevin(1, -1).fill(1));
        assertRefused(
                "for tracers",
                () -> tracking.langevin(1, 1).using(Algorithm.RUNGE_KUTTA).fill(1));
        assertRefused("recording", () -> tracking.fill(1).history("x"));
    }
}
