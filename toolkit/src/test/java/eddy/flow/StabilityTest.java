package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Polygon;
import eddy.methods.divergencefree.DivergenceFree;
import eddy.methods.lowmach.LowMach;
import eddy.methods.nodalupwind.NodalUpwind;
import eddy.methods.nonconforming.NonconformingElements;
import eddy.methods.nonconforming.NonconformingPair;
import eddy.methods.taylorhood.TaylorHood;
import eddy.plot.Curve;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class StabilityTest {
    /** Orszag (1971), to five digits of the complex wave speed. */
    @Test
    void planePoiseuilleFlowHasItsGrowingWave() {
        FlowMode mode = Flow.on(Domain.rectangle(0, -1, 2 * Math.PI, 1)
                        .periodic("x")
                        .graded("y", 10)
                        .quadrilaterals(5, 20))
                .viscosity(1e-4)
                .bodyForce(vector(2e-4, 0))
                .noSlip()
                .using(TaylorHood.degree(6))
                .stability(0.25, 3)
                .get(0);
        assertEquals(0.00373967, mode.growthRate(), 5e-8);
        assertEquals(0.23752649, mode.angularFrequency(), 5e-7);
        // It travels downstream, by a radian of its wave in a radian of its period.
        assertEquals(
                mode.velocity().at(1, 0).y(),
                mode.atPhase(0.7).velocity().at(1.7, 0).y(),
                1e-5);
        assertEquals(
                1,
                Math.hypot(
                        mode.velocity().norm(),
                        mode.atPhase(Math.PI / 2).velocity().norm()),
                1e-6);
    }

    /** The Rayleigh number at which the growth rate passes through zero, for 5 mm of water in SI units. */
    private static double onset(FlowMethod method, double near, double waveNumber, UnaryOperator<Flow> walls) {
        double depth = 0.005, viscosity = 1e-6, diffusivity = 1.4e-7;
        double[] rayleigh = {0.995 * near, 1.005 * near};
        double[] growth = Arrays.stream(rayleigh)
                .map(number -> walls
                        .apply(Flow.on(Domain.rectangle(0, 0, 2 * Math.PI * depth / waveNumber, depth)
                                .periodic("x")))
                        .viscosity(viscosity)
                        .buoyancy(vector(0, number * viscosity * diffusivity / Math.pow(depth, 3)), 293)
                        .temperature(t -> t.diffusivity(diffusivity)
                                .value("bottom", 294)
                                .value("top", 293)
                                .initial(formula("294 - y/0.005")))
                        .using(method)
                        .resolution(5)
                        .stability(0, 3)
                        .stream()
                        .filter(mode -> mode.temperature().norm() > 1e-3)
                        .findFirst()
                        .orElseThrow()
                        .growthRate())
                .toArray();
        return Curve.of(rayleigh, growth).zeros()[0];
    }

    @Test
    void convectionSetsInAtItsRayleighNumber() {
        for (FlowMethod method : List.of(TaylorHood.degree(3), DivergenceFree.degree(3)))
            assertEquals(1707.76, onset(method, 1707.76, 3.117, Flow::noSlip), 0.5);
        assertEquals(
                27 * Math.pow(Math.PI, 4) / 4,
                onset(TaylorHood.degree(3), 657.5, Math.PI / Math.sqrt(2), Flow::slip),
                0.5);
    }

    @Test
    void everyMethodWithAJacobianFindsTheSlowestDecayInABox() {
        Flow box = Flow.on(Domain.unitSquare()).viscosity(1).noSlip();
        for (FlowMethod method : List.of(
                TaylorHood.degree(2),
                DivergenceFree.degree(2),
                NodalUpwind.biquadratic(),
                NonconformingPair.of(NonconformingElements.Q2TB)))
            assertEquals(
                    -52.3447,
                    box.using(method).resolution(8).stability(0, 1).get(0).growthRate(),
                    0.3,
                    method.name());
        assertRefused(
                "no Jacobian", () -> box.using(LowMach.standard()).resolution(4).stability(0, 1));
        assertRefused(
                "do not hold t",
                () -> box.bodyForce(vector("t*y", "0"))
                        .using(TaylorHood.degree(2))
                        .stability(0, 1));
    }

    @Test
    void theWakeOfAFreeCylinderTurnsUnstableBetween46And47AndAHalf() {
        Mesh mesh = Polygon.of(-25, -30, 30, -30, 30, 30, -25, 30)
                .sides("sides", "outlet", "sides", "inlet")
                .circularHole("cylinder", 0, 0, 0.5)
                .triangles(formula("min(8, 0.12 + 0.07*hypot(x, y) + 0.3*max(0, abs(y) - 2) + 0.3*max(0, -x - 1))"));
        for (double reynolds : new double[] {46, 47.5}) {
            FlowMode mode = Flow.on(mesh)
                    .viscosity(1 / reynolds)
                    .velocity("inlet", vector(1, 0))
                    .slip("sides")
                    .noSlip("cylinder")
                    .outflow("outlet")
                    .using(TaylorHood.degree(2))
                    .stability(0.75, 1)
                    .get(0);
            assertEquals(reynolds > 47, mode.growthRate() > 0, mode.toString());
            assertEquals(0.117, mode.angularFrequency() / (2 * Math.PI), 0.003);
        }
    }
}
