package eddy.flow;

import eddy.methods.Methods;
import eddy.methods.hybridpressure.HybridPressure;
import eddy.methods.hybridvolume.HybridVolume;
import eddy.methods.lowmach.LowMach;
import eddy.methods.montecarlo.EulerianMonteCarlo;
import eddy.methods.montecarlo.GlobalWalk;
import eddy.methods.montecarlo.StrongWalk;
import eddy.methods.multislope.MultislopeMuscl;
import eddy.methods.nodalupwind.NodalUpwind;
import eddy.methods.particlehdg.ParticleHdg;
import eddy.methods.pressuremesh.PressureMesh;
import eddy.methods.segregateddg.SegregatedDg;
import eddy.methods.semilagrangian.SemiLagrangian;
import eddy.methods.spectralsph.SpectralSph;
import eddy.particles.Kernel;
import eddy.volumes.NumericalFlux;
import eddy.volumes.Reconstruction;
import java.util.stream.Stream;

/** Lets one test serve flows and transport problems. With -Dmethod=Name, only the methods whose names start so take part. */
final class AnyMethod {
    private AnyMethod() {}

    static Stream<Method<?, ?>> listed() {
        return chosen(Stream.concat(Methods.forFlows().stream(), Methods.forTransport().stream()));
    }

    /** Methods and options that the papers' notebooks use and that are not listed, each with a name of its own. */
    static Stream<Method<?, ?>> variants() {
        return chosen(Stream.of(
                NodalUpwind.biquadratic().pressureOnlyOutlets(),
                LowMach.standard().simplices().upwind(),
                SegregatedDg.degree(2).bdf(1),
                HybridVolume.of(Reconstruction.kolgan()).flux(NumericalFlux.UPWIND),
                SpectralSph.kernel(Kernel.quintic()).firstOrder().pressure(SpectralSph.Pressure.ITERATIVE),
                HybridPressure.standard().collocated(1),
                PressureMesh.thinned(0.09),
                ParticleHdg.degree(2).taylorHood(),
                MultislopeMuscl.intersection(),
                SemiLagrangian.degree(2).samples(16),
                StrongWalk.particles(500),
                GlobalWalk.particles(500),
                EulerianMonteCarlo.samples(10)));
    }

    private static Stream<Method<?, ?>> chosen(Stream<Method<?, ?>> methods) {
        return methods.filter(method -> method.name().startsWith(System.getProperty("method", "")));
    }

    static boolean accepts(Method<?, ?> method, Problem problem) {
        if (problem instanceof Flow flow)
            return method instanceof FlowMethod own && own.refusal(flow).isEmpty();
        return method instanceof TransportMethod own
                && own.refusal((Transport) problem).isEmpty();
    }

    static Run<?, ?> run(Problem problem, Method<?, ?> method) {
        return problem instanceof Flow flow
                ? flow.using((FlowMethod) method)
                : ((Transport) problem).using((TransportMethod) method);
    }
}
