package eddy.flow;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.mesh.Domain;
import eddy.methods.hybridvolume.HybridVolume;
import eddy.volumes.NumericalFlux;
import eddy.volumes.Reconstruction;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SettingsTest {
    static Stream<Method<?, ?>> methods() {
        return Stream.concat(AnyMethod.listed(), AnyMethod.variants());
    }

    @ParameterizedTest
    @MethodSource("methods")
    void noMethodStartsWhatItRefuses(Method<?, ?> method) {
        Flow damped = Flow.on(Domain.unitCube())
                .viscosity(1)
                .noSlip()
                .turbulence(KEpsilon.standard().initial(1, 1).damped());
        Transport stored = Transport.on(Domain.unitSquare()).conservative().capacity(2);
        assertRefused("cannot solve", () -> {
            if (method instanceof FlowMethod own) own.start(damped, 4);
            else ((TransportMethod) method).start(stored, 4);
        });
    }

    @Test
    void aMethodShowsWhatWasChanged() {
        HybridVolume lader = HybridVolume.of(Reconstruction.lader());
        assertEquals(
                "HybridVolume(lader)",
                lader.flux(NumericalFlux.UPWIND).flux(NumericalFlux.RUSANOV).toString());
        assertEquals(
                "HybridVolume(lader) with flux = UPWIND, CFL number = 2",
                lader.flux(NumericalFlux.UPWIND).courant(2).toString());
        assertEquals(
                lader.courant(2).twoPointDiffusion().settings(),
                lader.twoPointDiffusion().courant(2).settings());
    }

    @Test
    void aCheckpointBelongsToOneSetOfOptions(@TempDir Path folder) {
        String file = folder.resolve("run").toString();
        Flow lid = Flow.on(Domain.unitSquare())
                .viscosity(0.1)
                .velocity("top", vector(1, 0))
                .noSlip();
        HybridVolume lader = HybridVolume.of(Reconstruction.lader());
        Consumer<FlowMethod> run =
                method -> lid.using(method).resolution(3).checkpoint(file).until(0.05);
        run.accept(lader.flux(NumericalFlux.UPWIND.plus(0.1)));
        run.accept(lader.flux(NumericalFlux.UPWIND.plus(0.1)));
        assertRefused("flux", () -> run.accept(lader.flux(NumericalFlux.UPWIND.plus(0.2))));
        assertRefused("flux", () -> run.accept(lader));
        assertRefused(
                "CFL",
                () -> run.accept(lader.flux(NumericalFlux.UPWIND.plus(0.1)).courant(1)));
    }
}
