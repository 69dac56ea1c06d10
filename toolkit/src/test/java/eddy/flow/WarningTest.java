package eddy.flow;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.EddyException;
import eddy.flow.kit.MixedElements;
import eddy.mesh.Domain;
import eddy.methods.hybridvolume.HybridVolume;
import eddy.methods.hybridvolume.SemiImplicitHybrid;
import eddy.methods.lowmach.LowMach;
import eddy.methods.taylorhood.TaylorHood;
import eddy.volumes.Reconstruction;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A doubtful answer says so, and a sound one does not. */
class WarningTest {
    private static Flow cavity(double viscosity) {
        return Flow.on(Domain.unitSquare())
                .viscosity(viscosity)
                .velocity("top", vector(1, 0))
                .noSlip();
    }

    static Stream<FlowMethod> limitedMethods() {
        return EngineeringTest.flowMethods().filter(method -> Double.isFinite(method.cellReynoldsLimit()));
    }

    private static String said(Flow flow, FlowMethod method) {
        Run<Flow, FlowSolution> run = flow.using(method).resolution(8);
        try {
            return String.join(" ", (Workouts.stepsInTime(method) ? run.until(4) : run.steady()).warnings());
        } catch (EddyException blowUp) {
            return blowUp.getMessage();
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("limitedMethods")
    void aMethodBeyondItsRangeNamesTheCellReynoldsNumber(FlowMethod method) {
        assertTrue(said(cavity(1.0 / 300), method).contains("cell Reynolds number"));
        assertEquals("", said(cavity(1.0 / 40), method));
    }

    @Test
    void aParallelFlowNeedsNoFineCells() {
        Flow channel = Flow.on(Domain.unitSquare().periodic("x"))
                .viscosity(1e-4)
                .noSlip()
                .bodyForce(vector(8e-4, 0))
                .initial(vector("4*y*(1 - y)", "0"));
        assertEquals("", said(channel, LowMach.standard()));
    }

    @Test
    void aConditionWithoutNamesTellsWhatItReplaced() {
        Flow channel = Flow.on(Domain.unitSquare())
                .viscosity(0.1)
                .velocity("left", vector(1, 0))
                .outflow("right")
                .slip();
        assertTrue(said(channel, TaylorHood.degree(2)).contains("\"left\", \"right\""));
        assertEquals("", said(channel.velocity("left", vector(1, 0)).outflow("right"), TaylorHood.degree(2)));
    }

    @Test
    void aFlowThatOutgrowsItsDataIsWarnedOf() {
        Flow lid = cavity(0.1);
        FlowMethod unstable = new FlowMethod() {
            @Override
            public String name() {
                return "Unstable";
            }

            @Override
            public Set<Feature> features() {
                return MixedElements.features();
            }

            @Override
            public double order() {
                return 1;
            }

            @Override
            public Simulation<FlowSolution> start(Flow flow, int resolution) {
                return TaylorHood.degree(2).start(flow.velocity("top", vector(30, 0)), resolution);
            }
        };
        assertTrue(lid.using(unstable)
                .resolution(6)
                .until(0.5)
                .warnings()
                .toString()
                .contains("far beyond"));
    }

    @Test
    void lowMachStartsAStreamFromRestWithoutNoise() {
        Flow stream = Flow.on(Domain.rectangle(0, 0, 2, 1).triangles(6).perturbed(0.2, 1))
                .viscosity(1e-6)
                .velocity("left", vector(1, 0))
                .slip("bottom", "top")
                .outflow("right");
        assertEquals(
                0,
                stream.using(LowMach.standard())
                        .until(0.2)
                        .velocity()
                        .errors(vector(1, 0))
                        .get("L2"),
                1e-8);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("eddy.flow.EngineeringTest#flowMethods")
    void aUniformScalarStaysUniform(FlowMethod method) {
        // The wall at 0 keeps a run from taking the level out, and lies too far from the top to be felt there.
        Flow heated = cavity(0.05)
                .temperature(t -> t.diffusivity(1e-9).value("bottom", 0).flux(0).initial(formula(1)));
        if (AnyMethod.accepts(method, heated))
            assertEquals(
                    1,
                    heated.using(method).resolution(10).until(0.2).temperature().at(0.93, 0.93),
                    1e-3);
    }

    @Test
    void theHybridMethodsKeepAScalarsTotal() {
        Flow stirred = cavity(0.05).species("dye", dye -> dye.diffusivity(0).initial(formula("y")));
        for (FlowMethod method : List.of(HybridVolume.of(Reconstruction.lader()), SemiImplicitHybrid.triangles())) {
            assertEquals(
                    0.5,
                    stirred.using(method).resolution(8).until(1).field("dye").mean(),
                    1e-10,
                    method.name());
        }
    }
}
