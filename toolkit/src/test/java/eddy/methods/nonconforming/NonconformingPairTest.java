package eddy.methods.nonconforming;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formula;
import eddy.fem.Element;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.List;
import org.junit.jupiter.api.Test;

class NonconformingPairTest {
    @Test
    void reproducesPoiseuilleFlowOnDistortedCells() {
        Mesh mesh = Domain.rectangle(0, 0, 2, 1).quadrilaterals(4).perturbed(0.2, 5);
        Flow channel = Flow.on(mesh)
                .viscosity(0.1)
                .pressure("left", 1.6)
                .outflow("right")
                .noSlip("top", "bottom");
        for (Element element : List.of(NonconformingElements.Q2TB, NonconformingElements.Q2TN, Element.lagrange(2))) {
            FlowSolution s = channel.using(NonconformingPair.of(element)).steady();
            assertEquals(0, s.velocity().errors(vector("4*y*(1 - y)", "0")).get("L2"), 1e-9, element.name());
            assertEquals(0, s.pressure().errors("0.8*(2 - x)").get("L2"), 1e-9, element.name());
        }
    }

    @Test
    void eachCellConservesMass() {
        FlowSolution s = Flow.on(Domain.unitSquare())
                .viscosity(0.02)
                .velocity("top", vector(1, 0))
                .noSlip()
                .using(NonconformingPair.of(NonconformingElements.Q1T))
                .resolution(8)
                .steady();
        assertTrue(s.kineticEnergy() > 0.01);
        assertEquals(
                0,
                Vectors.maxNorm(Form.of(div(s.velocity())
                                .times(Space.discontinuous(s.mesh(), 0).test()))
                        .vector()),
                1e-12);
    }

    private static Formula vortex(double strength) {
        return curl(formula("exp(-40*((x - 0.5)^2 + (y - 0.5)^2))").times(strength));
    }

    private static Flow inviscid(Formula initial) {
        return Flow.on(Domain.unitSquare()).viscosity(0).initial(initial).slip();
    }

    @Test
    void theDefaultStabilisationScalesWithTheSpeed() {
        NonconformingPair pair = NonconformingPair.of(NonconformingElements.Q2T);
        double slow = inviscid(vortex(0.1))
                .using(pair)
                .resolution(6)
                .timeStep(0.05)
                .until(0.2)
                .kineticEnergy();
        double fast = inviscid(vortex(100))
                .using(pair)
                .resolution(6)
                .timeStep(5e-5)
                .until(2e-4)
                .kineticEnergy();
        assertEquals(slow, fast / 1e6, 1e-6 * slow);
    }

    private static double vortexError(int resolution) {
        Formula vortex = vortex(0.1);
        var run = inviscid(vortex)
                .using(NonconformingPair.of(NonconformingElements.Q2T).edgeStabilisation(0, 0.01));
        List<FlowSolution> s = run.resolution(resolution).timeStep(0.05).at(0.1, 1);
        double kept = s.get(1).kineticEnergy() / s.get(0).kineticEnergy();
        assertTrue(kept > 0.95 && kept <= 1, "energy kept: " + kept);
        return s.get(1).velocity().errors(vortex).get("L2");
    }

    @Test
    void anInviscidVortexConvergesAndGainsNoEnergy() {
        double order = Math.log(vortexError(12) / vortexError(16)) / Math.log(16.0 / 12);
        assertTrue(order > 2.5, "order " + order);
    }

    @Test
    void refusesWhatItCannotDo() {
        NonconformingPair pair = NonconformingPair.of(NonconformingElements.Q2T);
        assertRefused(
                "quadrilaterals",
                () -> Flow.on(Domain.unitSquare().triangles(2))
                        .viscosity(1)
                        .noSlip()
                        .using(pair));
        assertRefused("not stable", () -> NonconformingPair.of(Element.lagrange(1)));
        assertRefused("positive or 0", () -> pair.edgeStabilisation(-1, 0));
    }
}
