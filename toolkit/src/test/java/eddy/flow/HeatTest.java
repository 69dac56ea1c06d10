package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.dy;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.mesh.Domain;
import eddy.methods.lowmach.LowMach;
import eddy.methods.taylorhood.TaylorHood;
import eddy.study.Data;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class HeatTest {
    private static final Flow BOX = Flow.on(Domain.unitSquare()).viscosity(0.05).noSlip();

    @ParameterizedTest
    @CsvSource({"1e3, 8", "1e4, 12", "1e5, 24", "1e6, 32"})
    void theHeatedCavityAgreesWithDeVahlDavis(double rayleigh, int cells) {
        FlowSolution s = Flow.on(Domain.unitSquare().quadrilaterals(cells))
                .viscosity(0.71)
                .noSlip()
                .temperature(
                        t -> t.diffusivity(1).value("left", 1).value("right", 0).flux(0))
                .buoyancy(vector(0, 0.71 * rayleigh), 0.5)
                .using(TaylorHood.degree(2))
                .steady();
        assertEquals(
                1,
                s.nusselt("left", 1, 1)
                        / Data.curve("devahldavis1983", "ra", "nu_mean").at(rayleigh),
                0.01);
        assertEquals(
                1,
                s.velocity().x().along(0.5, 0, 0.5, 1).max()
                        / Data.curve("devahldavis1983", "ra", "u_max").at(rayleigh),
                0.01);
        assertEquals(
                1,
                s.velocity().y().along(0, 0.5, 0.3, 0.5).max()
                        / Data.curve("devahldavis1983", "ra", "v_max").at(rayleigh),
                0.01);
        assertEquals(-1, s.heatFlow("right") / s.heatFlow("left"), 1e-3);
        assertEquals(1, s.heatFlux("left").mean() / s.heatFlow("left"), 0.06);
    }

    @Test
    void manufacturedScalarsConverge() {
        Formula u = curl(formula("0.3*sin(pi*x)^2*sin(pi*y)^2*(1 + t)"));
        Formula heat = formula("cos(2*x + t)*exp(y)");
        Formula dye = formula("sin(x + 2*y - t)");
        Flow flow = BOX.manufactured(u, formula("x*y"))
                .buoyancy(vector(0.5, 2), 1)
                .temperature(t -> t.diffusivity(0.1).manufactured(heat).flux("top", dy(heat).times(0.1)))
                .species("dye", c -> c.diffusivity(formula("0.1 + 0.1*x")).manufactured(dye));
        FlowSolution coarse = flow.using(TaylorHood.degree(2)).resolution(6).until(0.3);
        FlowSolution fine = flow.using(TaylorHood.degree(2)).resolution(12).until(0.3);
        Map.of("velocity", u, "temperature", heat, "dye", dye)
                .forEach((name, exact) -> assertTrue(
                        coarse.field(name).errors(exact).get("L2")
                                > 3.3 * fine.field(name).errors(exact).get("L2"),
                        name));
    }

    @Test
    void aFluxWithoutANameHoldsOnTheRestOfTheBoundary() {
        FlowSolution s = BOX.temperature(t -> t.diffusivity(2)
                        .value("left", 0)
                        .flux("top", 0)
                        .flux("bottom", 0)
                        .flux(3))
                .using(TaylorHood.degree(2))
                .resolution(3)
                .steady();
        assertEquals(0, s.temperature().errors("1.5*x").get("L2"), 1e-10);
        assertEquals(-3, s.heatFlow("left"), 1e-10);
    }

    @Test
    void aStablyLayeredFluidStaysAtRest() {
        FlowSolution s = BOX.temperature(
                        t -> t.diffusivity(0.1).initial(formula("300 + y")).value(formula("300 + y")))
                .buoyancy(vector(0, 1), 300)
                .using(TaylorHood.degree(3))
                .resolution(3)
                .until(1);
        assertEquals(0, s.velocity().norm(), 1e-9);
    }

    @Test
    void manufacturedTurbulenceHasThePublishedSources() {
        // Busto et al., J. Comput. Phys. 353 (2018) 169, equations (117) to (122), at (0.3, 0.5, 0.7) and t = 0.9.
        Formula k = formula("sin(pi*x*t) + 2");
        Flow flow = Flow.on(Domain.unitCube())
                .viscosity(0.01)
                .manufactured(
                        vector("sin(pi*y*t)*cos(pi*z*t)", "-cos(pi*z^3*t)", "exp(-2*pi*x*t^2)"),
                        formula("cos(pi*t*(x + y + z))"))
                .turbulence(KEpsilon.standard().withoutTranspose().manufactured(k, formula("exp(-pi*z*t) + 1")))
                .species("y", c -> c.diffusivity(1e-3).manufactured(k));
        assertEquals(-8.4460169, flow.bodyForce().value(1, 0.3, 0.5, 0.7, 0.9), 1e-6);
        assertEquals(-11.941066, flow.scalar("k").source().value(0, 0.3, 0.5, 0.7, 0.9), 1e-6);
        assertEquals(-8.9378168, flow.scalar("epsilon").source().value(0, 0.3, 0.5, 0.7, 0.9), 1e-6);
        assertEquals(2.8467986, flow.scalar("y").source().value(0, 0.3, 0.5, 0.7, 0.9), 1e-6);
    }

    @Test
    void theTwoFormsOfARheologyAgree() {
        Rheology mud = Rheology.herschelBulkley(2, 0.5, 0.3).regularisation(10);
        assertEquals(2 / 0.4 + 0.3 * (1 - Math.exp(-1.6)) / 0.16, mud.viscosity(0.16), 1e-12);
        assertEquals(
                mud.viscosity(0.16), mud.atSquaredRate(formula(0.16 * 0.16)).at(), 1e-10);
    }

    @Test
    void incompleteDataAreRefusedByName() {
        Flow channel = BOX.velocity("left", vector("y*(1 - y)", "0")).outflow("right");
        KEpsilon model = KEpsilon.standard().initial(1, 1);
        assertRefused("temperature(...)", () -> BOX.buoyancy(vector(0, 1), 0).features());
        assertRefused(
                "For \"temperature\"",
                () -> BOX.temperature(t -> t.diffusivity(1).value("left", 1)).features());
        assertRefused(
                "\"dye\" has no value", () -> channel.species("dye", c -> c).features());
        assertRefused("\"k\" has no value", () -> channel.turbulence(model).features());
        assertRefused(
                "initial epsilon is",
                () -> BOX.turbulence(model.initial(formula(1), formula("x - 0.5")))
                        .features());
        assertRefused(
                "k on \"left\" is 0",
                () -> channel.turbulence(model.value("left", 0, 1)).features());
        assertRefused("another name", () -> BOX.species("pressure", c -> c));
        assertRefused("carriedBy", () -> BOX.species("dye", c -> c.carriedBy(vector(1, 0))));
        assertRefused(
                "shear rate", () -> BOX.viscosity(Rheology.powerLaw(1, 0.5)).using(LowMach.standard()));
    }
}
