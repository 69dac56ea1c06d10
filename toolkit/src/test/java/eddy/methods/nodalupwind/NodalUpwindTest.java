package eddy.methods.nodalupwind;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.mesh.Domain;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodalUpwindTest {
    /** A cross flow v(x), carried by u = 1, obeys the 1D convection-diffusion equation. It is too weak to change τ. */
    @ParameterizedTest
    @CsvSource({"0.5, x", "0.05, x", "0.005, x", "0.02, y"})
    void aBoundaryLayerIsExactAtEveryNode(double viscosity, String along) {
        boolean x = along.equals("x");
        Formula layer = formula("1e-6*exp((" + along + " - 1)/nu)").with("nu", viscosity);
        FlowSolution s = Flow.on(Domain.unitSquare().periodic(x ? "y" : "x"))
                .viscosity(viscosity)
                .velocity(x ? vector(formula(1), layer) : vector(layer, formula(1)))
                .using(NodalUpwind.biquadratic())
                .resolution(5)
                .steady();
        Field cross = x ? s.velocity().y() : s.velocity().x();
        assertArrayEquals(cross.space().interpolate(layer).values(), cross.values(), 1e-11);
    }

    @Test
    void theWeightsHaveTheirLimits() {
        assertEquals(1e-3 / 12, NodalUpwind.endWeight(formula(1e-3)).at(0), 1e-8);
        assertEquals(1e-3 / 12, NodalUpwind.centreWeight(formula(1e-3)).at(0), 1e-8);
        assertEquals(1, NodalUpwind.endWeight(formula(1e8)).at(0), 1e-6);
        assertEquals(0.5, NodalUpwind.centreWeight(formula(1e8)).at(0), 1e-6);
    }

    @Test
    void bothOutletsKeepPoiseuilleFlowOnDistortedCells() {
        Formula parabola = vector("4*y*(1 - y)", "0");
        Flow channel = Flow.on(Domain.rectangle(0, 0, 2, 1).quadrilaterals(4).perturbed(0.2, 3))
                .viscosity(0.01)
                .velocity("left", parabola)
                .noSlip("top", "bottom")
                .pressure("right", 3);
        for (NodalUpwind method :
                List.of(NodalUpwind.biquadratic(), NodalUpwind.biquadratic().pressureOnlyOutlets())) {
            FlowSolution s = channel.using(method).steady();
            assertEquals(0, s.velocity().errors(parabola).get("L2"), 1e-9);
            assertEquals(0, s.pressure().errors("3 + 0.08*(2 - x)").get("L2"), 1e-9);
        }
    }

    @Test
    void refusesTriangles() {
        assertRefused(
                "quadrilaterals",
                () -> Flow.on(Domain.unitSquare().triangles(2))
                        .viscosity(1)
                        .noSlip()
                        .using(NodalUpwind.biquadratic()));
    }
}
