package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.VectorField;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.methods.Methods;
import eddy.methods.taylorhood.TaylorHood;
import eddy.plot.Curve;
import eddy.study.Convergence;
import eddy.study.Data;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlowTest {
    private static final FlowMethod METHOD = TaylorHood.degree(2);
    private static final Flow CHANNEL =
            Flow.on(Domain.rectangle(0, 0, 2, 1)).viscosity(0.1).noSlip("top", "bottom");
    private static final Flow CAVITY =
            Flow.on(Domain.unitSquare()).viscosity(0.01).noSlip().velocity("top", vector(1, 0));

    @Test
    void whatASolutionTellsOfPoiseuilleFlow() {
        FlowSolution s = CHANNEL.pressure("left", 1.6)
                .outflow("right")
                .using(METHOD)
                .resolution(3)
                .steady();
        assertEquals(0, s.velocity().errors(vector("4*y*(1 - y)", "0")).get("H1"), 1e-10);
        assertEquals(0, s.pressure().errors("1.6 - 0.8*x").get("L2"), 1e-10);
        assertEquals(2.0 / 3, s.flowRate("right"), 1e-10);
        assertEquals(0, s.force("bottom").minus(new Vector(0.8, -1.6)).norm(), 1e-10);
        assertEquals(0.4, s.wallShear("bottom").at(1), 1e-10);
        assertEquals(0.4, s.wallShear("top").at(1), 1e-10);
        assertEquals(-4, s.vorticity().at(1, 0), 1e-9);
        assertEquals(2.0 / 3, s.streamFunction().at(1, 1), 1e-10);
        assertEquals(8.0 / 15, s.kineticEnergy(), 1e-10);
    }

    @Test
    void theCylinderBenchmark() {
        FlowSolution s = Flow.on(Data.mesh("cylinder"))
                .viscosity(1e-3)
                .velocity("inlet", vector("1.2*y*(0.41 - y)/0.41^2", "0"))
                .noSlip("walls", "cylinder")
                .outflow("outlet")
                .using(METHOD)
                .steady();
        assertEquals(1, 500 * s.force("cylinder").x() / 5.57953523384, 5e-4);
        assertEquals(1, 500 * s.force("cylinder").y() / 0.010618948146, 1e-2);
        assertEquals(1, (s.pressure().at(0.15, 0.2) - s.pressure().at(0.25, 0.2)) / 0.11752016697, 3e-3);
        assertEquals(
                0,
                s.velocity()
                        .at(0.2 + 0.05 * Math.cos(1), 0.2 + 0.05 * Math.sin(1))
                        .norm(),
                1e-5);
    }

    @Test
    void theCavityAtRe1000MatchesBotellaAndPeyret() {
        VectorField velocity =
                CAVITY.viscosity(1e-3).using(METHOD).resolution(64).steady().velocity();
        Curve u = Data.curve("botella1998-u", "y", "u");
        Curve v = Data.curve("botella1998-v", "x", "v");
        for (int i = 0; i < u.x().length; i++)
            assertEquals(u.y()[i], velocity.at(0.5, u.x()[i]).x(), 0.002);
        for (int i = 0; i < v.x().length; i++)
            assertEquals(v.y()[i], velocity.at(v.x()[i], 0.5).y(), 0.002);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void steadyOrders(int degree) {
        ExactFlow exact = ExactFlow.kovasznay(0.025);
        var study = Convergence.over("n", 8, 16).run(n -> {
            FlowSolution s = Flow.on(Domain.rectangle(-0.5, 0, 1, 1))
                    .viscosity(0.025)
                    .velocity(exact.velocity())
                    .using(TaylorHood.degree(degree))
                    .resolution(n)
                    .steady();
            return s.velocity()
                    .errors(exact.velocity())
                    .named("u")
                    .and(s.pressure().errors(exact.pressure().plus(7)).named("p"));
        });
        assertEquals(degree + 1, study.order("L2(u)"), 0.3);
        assertTrue(study.order("L2(p)") > degree - 0.2);
    }

    @Test
    void secondOrderInTimeWithProbes() {
        Formula u = vector("y^2*cos(2*pi*t)", "x^2*sin(2*pi*t)");
        var run = Flow.on(Domain.unitSquare())
                .viscosity(0.1)
                .manufactured(u, formula("x*t"))
                .using(METHOD)
                .resolution(3);
        assertEquals(
                2,
                Convergence.over("dt", 0.02, 0.01)
                        .run(dt -> run.timeStep(dt).until(0.6).velocity().errors(u))
                        .order("L2"),
                0.15);
        assertEquals(
                1,
                run.timeStep(0.02)
                        .probe("u", s -> s.velocity().at(0.5, 0.5).x())
                        .until(3)
                        .history("u")
                        .frequency(),
                1e-3);
    }

    /** With no shear on either circle, the fluid turns as a rigid body. */
    @Test
    void slipOnACurvedWall() {
        Mesh ring = Domain.rectangle(1, 0, 2, 1).quadrilaterals(6).curved().mapped(vector("x*cos(y)", "x*sin(y)"));
        Formula rotation = vector("-y", "x");
        assertEquals(
                0,
                Flow.on(ring)
                        .viscosity(1)
                        .velocity(rotation)
                        .slip("left", "right")
                        .using(METHOD)
                        .steady()
                        .velocity()
                        .errors(rotation)
                        .get("L2"),
                1e-3);
    }

    @Test
    void marchesWhereNoWallFixesTheMeanFlow() {
        Formula u = vector("sin(2*pi*y)", "0");
        FlowSolution s = Flow.on(Domain.unitSquare().periodic())
                .viscosity(0.1)
                .manufactured(u, formula(0))
                .using(METHOD)
                .resolution(8)
                .steady();
        assertTrue(s.steps() > 0);
        assertEquals(0, s.velocity().errors(u).get("L2"), 5e-3);
    }

    @Test
    void dataThatHoldTimeAreMarchedAndNotFrozenAtTheStart() {
        Flow ramp =
                CHANNEL.velocity("left", vector("6*y*(1 - y)*min(1, t)", "0")).outflow("right");
        assertEquals(1, ramp.using(METHOD).resolution(3).steady().flowRate("right"), 1e-6);
        assertTrue(Methods.supporting(ramp).stream().allMatch(m -> m.features().contains(Feature.INITIAL_DATA)));
    }

    @Test
    void illPosedFlowsAreRefusedByName() {
        assertRefused("\"left\", \"right\" has no condition", () -> CHANNEL.using(METHOD));
        assertRefused(
                "\"left\" gives a net inflow of 1",
                () -> Methods.supporting(CHANNEL.velocity("left", vector(1, 0)).noSlip("right")));
        assertRefused("viscosity must be positive", () -> CHANNEL.viscosity(-1));
        assertRefused(
                "no viscosity", () -> Flow.on(Domain.unitSquare()).noSlip().using(METHOD));
        assertRefused("no boundary \"lid\"", () -> CAVITY.noSlip("lid"));
        assertRefused("needs 2 components", () -> CAVITY.initial(vector("y")));
        assertRefused("free of divergence", () -> CAVITY.manufactured(vector("x", "y"), formula(0)));
        assertRefused(
                "does not handle zero viscosity", () -> CAVITY.viscosity(0).using(METHOD));
        assertRefused(
                "Residuals",
                () -> CAVITY.viscosity(1e-7).using(METHOD).resolution(4).steady());
    }

    @Test
    void aRefusalNamesTheMethodsThatCan() {
        FlowMethod periodicOnly = new FlowMethod() {
            @Override
            public String name() {
                return "Mine";
            }

            @Override
            public Set<Feature> features() {
                return Set.of(Feature.TWO_DIMENSIONS, Feature.PERIODIC);
            }

            @Override
            public double order() {
                return 2;
            }

            @Override
            public Simulation<FlowSolution> start(Flow flow, int resolution) {
                throw new AssertionError("refused before computing");
            }
        };
        assertRefused(
                "it does not handle no-slip walls, walls that move along themselves. These can: TaylorHood2",
                () -> CAVITY.using(periodicOnly));
    }
}
