package eddy.flow;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.mesh.Domain;
import eddy.methods.hybridvolume.HybridVolume;
import eddy.methods.hybridvolume.SemiImplicitHybrid;
import eddy.methods.lowmach.LowMach;
import eddy.volumes.Reconstruction;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ShortcutTest {
    @Test
    void endsWherePlainStepsDoInAThirdOfTheTime() {
        Flow cavity = Flow.on(Domain.unitSquare())
                .viscosity(0.01)
                .velocity("top", vector(1, 0))
                .noSlip();
        for (FlowMethod method :
                List.of(LowMach.standard(), SemiImplicitHybrid.triangles(), HybridVolume.of(Reconstruction.lader()))) {
            Run<Flow, FlowSolution> run = cavity.using(method).resolution(12).timeStep(0.004);
            FlowSolution steady = run.steady();
            // Plain steps are within 1e-6 after 24 units of time.
            assertTrue(steady.time() < 8, method + " took until " + steady.time());
            assertEquals(0, steady.velocity().errors(run.until(40).velocity()).get("L2"), 1e-6, method.name());
        }
    }

    /** At Ra = 4000 the fluid at rest is a steady state, but rolls grow out of a faint disturbance. */
    @Test
    void doesNotEndAtAnUnstableState() {
        Flow layer = Flow.on(Domain.rectangle(0, 0, 2, 1).periodic("x"))
                .viscosity(0.71)
                .noSlip()
                .buoyancy(vector(0, 0.71 * 4000), 0.5)
                .temperature(t -> t.diffusivity(1)
                        .value("bottom", 1)
                        .value("top", 0)
                        .initial(formula("0.5 + 1e-3*sin(pi*x)*sin(pi*y)")));
        Run<Flow, FlowSolution> run =
                layer.using(LowMach.standard()).resolution(12).timeStep(2e-3);
        double rolls = run.until(5).kineticEnergy();
        assertTrue(rolls > 50);
        assertEquals(rolls, run.steady().kineticEnergy(), 1e-4 * rolls);
    }
}
