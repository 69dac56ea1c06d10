package eddy.flow.internal;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.internal.Parallel;
import eddy.fem.Element;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.time.Checkpoint;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The iterative solver, made to run on small meshes, beside the direct one. */
@Tag("slow")
class MixedSolverTest {
    private static final Mesh CUBE = Domain.unitCube().tetrahedra(4).perturbed(0.2, 1);

    private static Flow cavity(Mesh mesh, double length, double speed) {
        return Flow.on(mesh)
                .viscosity(length * speed / 30)
                .noSlip("left", "right", "bottom", "front", "back")
                .velocity("top", vector(speed, 0, 0));
    }

    /** Stirred and heated, at a Richardson number of 1. */
    private static Flow heated(double length, double speed, double warmth) {
        return cavity(CUBE.mapped(point -> point.times(length)), length, speed)
                .temperature(t ->
                        t.diffusivity(length * speed / 20).value("left", warmth).value("right", 0))
                .buoyancy(vector(0, speed * speed / length / warmth, 0), 0);
    }

    private static MixedSystem system(Flow flow, boolean iterative, boolean stabilised) {
        Mesh mesh = flow.geometry().sample();
        MixedSystem system = new MixedSystem(
                flow, Space.lagrange(mesh, 2).vector(), Space.lagrange(mesh, 1), terms -> formula(0), -1, stabilised);
        if (iterative) system.solver.largeSteady = system.solver.largeUnsteady = 0;
        return system;
    }

    private static MixedSystem solved(MixedSystem system) {
        assertTrue(new MixedSimulation(system).solveSteady());
        return system;
    }

    private static void assertAlike(MixedSystem expected, MixedSystem found, double tolerance) {
        int[] starts = expected.starts();
        for (int part = 0; part + 1 < starts.length; part++) {
            double[] values = Arrays.copyOfRange(expected.x, starts[part], starts[part + 1]);
            assertArrayEquals(
                    values,
                    Arrays.copyOfRange(found.x, starts[part], starts[part + 1]),
                    tolerance * Vectors.maxNorm(values));
        }
    }

    private static void assertIterated(MixedSystem system) {
        assertFalse(system.solver.direct);
        assertTrue(system.solver.solves > 0);
        assertTrue(system.solver.iterations < 30 * system.solver.solves, system.solver.iterations + " iterations");
    }

    private static void assertSolvesAsDirect(Flow flow, boolean stabilised) {
        MixedSystem iterative = solved(system(flow, true, stabilised));
        assertIterated(iterative);
        assertAlike(solved(system(flow, false, stabilised)), iterative, 1e-8);
    }

    @Test
    void solvesAnEnclosedFlowWithHeat() {
        assertSolvesAsDirect(heated(1, 1, 1), false);
    }

    @Test
    void takesNoMoreIterationsOnAFinerMesh() {
        int coarse = solved(system(cavity(Domain.unitCube().tetrahedra(6), 1, 1), true, false)).solver.iterations;
        int fine = solved(system(cavity(Domain.unitCube().tetrahedra(13), 1, 1), true, false)).solver.iterations;
        assertTrue(fine < 1.5 * coarse, coarse + " iterations, and " + fine + " for nine times the unknowns");
    }

    @Test
    void reachesAFastFlowWithoutContinuation() {
        Mesh graded =
                Domain.unitCube().graded("x", 6).graded("y", 6).graded("z", 6).hexahedra(6);
        MixedSystem fast = solved(system(cavity(graded, 1, 1).viscosity(1.0 / 300), true, false));
        assertTrue(fast.solver.solves < 16, fast.solver.solves + " solves");
        assertAlike(solved(system(cavity(graded, 1, 1).viscosity(1.0 / 300), false, false)), fast, 1e-7);
    }

    @Test
    void solvesOtherPairsOfElements() {
        Mesh bricks = Domain.unitCube().hexahedra(4);
        Space[][] pairs = {
            {Space.lagrange(bricks, 2).vector(), Space.of(bricks, Element.totalDegree(1))},
            {Space.lagrange(CUBE, 2).vector(), Space.discontinuous(CUBE, 0)}
        };
        for (Space[] pair : pairs) {
            Flow flow = cavity(pair[0].mesh(), 1, 1);
            MixedSystem iterative = new MixedSystem(flow, pair[0], pair[1], terms -> formula(0), -1);
            iterative.solver.largeSteady = 0;
            assertIterated(solved(iterative));
            assertAlike(solved(new MixedSystem(flow, pair[0], pair[1], terms -> formula(0), -1)), iterative, 1e-7);
        }
    }

    /** In a duct that repeats, the walls and the bar across it together hold the body force. */
    @Test
    void theForceOnABarBetweenWallsIsCloseOnACoarseMesh() {
        Mesh duct = Domain.box(0, 0, 0, 2, 1, 1)
                .periodic("x", "y")
                .hexahedra(8, 4, 3)
                .keep(c -> Math.abs(c.x() - 1) > 0.25 || Math.abs(c.y() - 0.5) > 0.25, "bar");
        MixedSystem system = solved(system(
                Flow.on(duct).viscosity(1).stokes().bodyForce(vector(1, 0, 0)).noSlip("bar", "front", "back"),
                false,
                false));
        FlowSolution s = system.solution(0, true);
        assertEquals(
                duct.measure(),
                s.force("bar").x() + s.force("front").x() + s.force("back").x(),
                0.01 * duct.measure());
    }

    @Test
    void solvesAStabilisedFlow() {
        assertSolvesAsDirect(cavity(CUBE, 1, 1), true);
    }

    @Test
    void solvesTwoCompartmentsWithASolidBetween() {
        Mesh mesh = Domain.unitCube().hexahedra(5, 3, 3).withRegion("wall", point -> Math.abs(point.x() - 0.5) < 0.1);
        assertSolvesAsDirect(cavity(mesh, 1, 1).solid("wall"), false);
    }

    @Test
    void solvesAChannelWithSlipAndAFilter() {
        Mesh mesh = Domain.box(0, 0, 0, 3, 1, 1).tetrahedra(6, 3, 3).withRegion("filter", point -> point.x() > 2);
        assertSolvesAsDirect(
                Flow.on(mesh)
                        .viscosity(0.05)
                        .velocity("left", vector(formula("4*y*(1 - y)"), formula(0), formula(0)))
                        .noSlip("bottom", "top")
                        .slip("front", "back")
                        .outflow("right")
                        .porous("filter", 1e-4),
                false);
    }

    @Test
    void takesTheSamePathInMillimetresAndKilometres() {
        MixedSystem unit = solved(system(heated(1, 1, 1), true, false));
        for (double[] units : new double[][] {{1e-3, 1e-4, 300}, {1e3, 50, 1e-3}}) {
            MixedSystem other = solved(system(heated(units[0], units[1], units[2]), true, false));
            assertIterated(other);
            assertEquals(unit.solver.iterations, other.solver.iterations, 0.15 * unit.solver.iterations);
            for (int i = 0; i < unit.starts()[1]; i++) assertEquals(unit.x[i], other.x[i] / units[1], 1e-8);
        }
    }

    @Test
    void givesTheSameBitsOnOneThread() {
        Flow flow = cavity(Domain.unitCube().tetrahedra(7), 1, 1);
        assertArrayEquals(
                Parallel.serially(() -> solved(system(flow, true, false)).x), solved(system(flow, true, false)).x);
    }

    @Test
    void aStallFallsBackToTheDirectSolver() {
        MixedSystem stalling = system(cavity(CUBE, 1, 1), true, false);
        stalling.solver.limit = 2;
        assertTrue(solved(stalling).solver.direct);
        assertAlike(solved(system(cavity(CUBE, 1, 1), false, false)), stalling, 1e-8);
    }

    @Test
    void aMeanVelocityIsLeftToTheDirectSolver() {
        Flow flow = Flow.on(Domain.unitCube().periodic("x", "z").hexahedra(3))
                .viscosity(1)
                .noSlip("bottom", "top")
                .meanVelocity(vector(1, 0, 0));
        assertFalse(system(flow, true, false).iterates());
    }

    private static MixedSimulation stepped(MixedSimulation simulation, int from, int to) {
        for (int step = from; step < to; step++) simulation.step(0.05 * step, 0.05);
        return simulation;
    }

    @Test
    void stepsAsTheDirectSolverDoes() {
        for (Flow flow : new Flow[] {heated(1, 1, 1), cavity(CUBE, 1, 1).stokes()}) {
            MixedSystem direct = system(flow, false, false), iterative = system(flow, true, false);
            stepped(new MixedSimulation(direct), 0, 4);
            stepped(new MixedSimulation(iterative), 0, 4);
            assertIterated(iterative);
            assertAlike(direct, iterative, 1e-4);
        }
    }

    @Test
    void resumesWithTheSameBitsEvenAfterAStall() {
        for (boolean stalls : new boolean[] {false, true}) {
            MixedSystem whole = system(heated(1, 1, 1), true, false), resumed = system(heated(1, 1, 1), true, false);
            if (stalls) whole.solver.limit = 1;
            MixedSimulation first = stepped(new MixedSimulation(whole), 0, 3), second = new MixedSimulation(resumed);
            Checkpoint checkpoint = new Checkpoint();
            first.exchange(checkpoint.saving("flow"));
            second.exchange(checkpoint.restoring("flow"));
            stepped(first, 3, 5);
            stepped(second, 3, 5);
            assertEquals(stalls, resumed.solver.direct);
            assertArrayEquals(whole.x, resumed.x);
        }
    }
}
