package eddy.methods.staggereddg;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Errors;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Transport;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Polygon;
import eddy.study.Convergence;
import eddy.study.Data;
import eddy.time.ImexTableau;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class StaggeredDgTest {
    private static final StaggeredDg METHOD = StaggeredDg.degree(2);

    @Test
    void eachPairReachesItsOrderInTime() {
        Formula exact = formula("exp(-D*(exp(2*t) - 1)/2) * cos(x*exp(t))").with("D", 0.05);
        Transport squeezed = Transport.on(Domain.rectangle(-6, 0, 6, 0.5).periodic("y"))
                .carriedBy(vector("-x", "0"))
                .diffusivity(0.05)
                .initial(exact)
                .value(exact);
        for (ImexTableau pair : List.of(ImexTableau.EULER, ImexTableau.SSP2, ImexTableau.SDIRK3)) {
            var study = Convergence.over("steps", 2, 4).run(n -> {
                Field c = squeezed.using(StaggeredDg.degree(5).tableau(pair).forTransport())
                        .resolution(2)
                        .timeStep(0.4 / n)
                        .until(0.4)
                        .scalar();
                return Errors.of(
                        "L2",
                        Math.sqrt(Form.of(c.minus(exact).pow(2).times(formula("abs(x) < 2")))
                                .at(0.4)
                                .value()));
            });
            assertEquals(pair.order(), study.order("L2"), 0.35, pair.toString());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 1, 37.3})
    void anyCourantNumberIsStable(double courant) {
        Formula wave = formula("sin(2*pi*(x - t)) * sin(2*pi*(y - 0.4*t))");
        double dt = courant / 8;
        Field c = Transport.on(Domain.unitSquare().periodic())
                .carriedBy(vector(1, 0.4))
                .initial(wave)
                .using(METHOD.forTransport())
                .resolution(8)
                .timeStep(dt)
                .until(dt * (courant < 1 ? 300 : 20))
                .scalar();
        assertTrue(c.errors(wave).get("L2") < 0.06, c.errors(wave).toString());
    }

    @Test
    void aPathThroughAnInletTakesTheValueOfItsCrossing() {
        Field c = Transport.on(Domain.unitSquare())
                .carriedBy(vector(1, 0))
                .value("left", formula("t^2"))
                .using(METHOD.forTransport())
                .resolution(4)
                .timeStep(0.75)
                .until(1.5)
                .scalar();
        assertEquals(0, c.errors("(t - x)^2").get("L2"), 1e-9);
    }

    @Test
    void aPathThatMeetsAWallSlidesAlongIt() {
        Triangles grid = new Triangles(Domain.unitSquare().triangles(5), 1, true);
        Walker walker = new Walker(
                grid, Walker.edges(new Staggering(grid)), Walker.neighbours(grid.mesh), (edge, x, y, time) -> false);
        walker.walk(0, 0, 0.5, -3, 0, 0);
        assertArrayEquals(new double[] {grid.x[0] + 0.5, 0}, new double[] {walker.x, walker.y}, 1e-12);
        walker.walk(0, 0, 4, 3, 0, 0);
        assertArrayEquals(new double[] {1, 1}, new double[] {walker.x, walker.y}, 1e-12);
    }

    @Test
    void aPressureDrivesPoiseuilleFlow() {
        FlowSolution s = Flow.on(Domain.rectangle(0, 0, 2, 1))
                .viscosity(0.5)
                .noSlip("top", "bottom")
                .pressure("left", 2)
                .outflow("right")
                .using(METHOD.forFlows())
                .resolution(4)
                .steady();
        assertEquals(0, s.velocity().errors(vector("y*(1 - y)", "0")).get("L2"), 2e-4);
        assertEquals(0, s.pressure().errors("2 - x").get("L2"), 1e-3);
    }

    @Test
    void aStreamSlidesBetweenSlantedWalls() {
        Mesh mesh = Polygon.of(0, 0, 2, 1, 2, 2, 0, 1)
                .sides("walls", "outlet", "walls", "inlet")
                .triangles(0.4);
        FlowSolution s = Flow.on(mesh)
                .viscosity(0.1)
                .slip("walls")
                .velocity("inlet", vector(2, 1))
                .outflow("outlet")
                .using(METHOD.forFlows())
                .until(6);
        assertEquals(0, s.velocity().errors(vector(2, 1)).get("L2"), 1e-4);
    }

    @Test
    void aStratifiedFluidSwingsAtItsFrequency() {
        // A standing wave with equal wavenumbers has the frequency N/√2.
        Formula start = curl(formula("1e-3*sin(pi*x)*sin(pi*y)"));
        FlowSolution s = Flow.on(Domain.unitSquare())
                .viscosity(0)
                .slip()
                .initial(start)
                .temperature(t -> t.initial(formula("y")))
                .buoyancy(vector(0, 2), 0.5)
                .using(METHOD.forFlows())
                .resolution(8)
                .timeStep(0.1)
                .until(Math.PI);
        assertEquals(-1, integral(dot(s.velocity(), start)) / integral(s.mesh(), dot(start, start)), 0.03);
    }

    @Test
    void settlesOnAGmshMeshToTheCylindersDrag() {
        FlowSolution s = Flow.on(Data.mesh("cylinder-coarse"))
                .viscosity(1e-3)
                .velocity("inlet", vector("1.2*y*(0.41 - y)/0.41^2", "0"))
                .noSlip("walls", "cylinder")
                .outflow("outlet")
                .using(METHOD.forFlows())
                .steady();
        assertEquals(5.58, 500 * s.force("cylinder").x(), 0.3);
    }

    @Test
    void whatItCannotDoIsRefused() {
        assertRefused("0 to 5", () -> StaggeredDg.degree(6));
        assertRefused(
                "conservative form",
                () -> Transport.on(Domain.unitSquare().periodic())
                        .conservative()
                        .using(METHOD.forTransport()));
    }
}
