package eddy.methods;

import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.methods.crouzeixraviart.CrouzeixRaviart;
import eddy.methods.divergencefree.DivergenceFree;
import eddy.methods.finitepoint.FinitePoint;
import eddy.methods.hybridpressure.HybridPressure;
import eddy.methods.hybridvolume.HybridVolume;
import eddy.methods.hybridvolume.SemiImplicitHybrid;
import eddy.methods.lowmach.LowMach;
import eddy.methods.multislope.MultislopeMuscl;
import eddy.methods.nodalupwind.NodalUpwind;
import eddy.methods.nonconforming.NonconformingElements;
import eddy.methods.nonconforming.NonconformingPair;
import eddy.methods.particlehdg.ParticleHdg;
import eddy.methods.pressuremesh.PressureMesh;
import eddy.methods.remeshed.RemeshedParticles;
import eddy.methods.segregateddg.SegregatedDg;
import eddy.methods.semilagrangian.SemiLagrangian;
import eddy.methods.spectralsph.SpectralSph;
import eddy.methods.staggereddg.StaggeredDg;
import eddy.methods.streamlineupwind.StreamlineUpwind;
import eddy.methods.taylorhood.TaylorHood;
import eddy.methods.upwindkernel.UpwindKernel;
import eddy.particles.Kernel;
import eddy.volumes.Reconstruction;
import java.util.ArrayList;
import java.util.List;

/** Eddy's methods, with sound default settings. */
public final class Methods {
    private Methods() {}

    /** All methods for flows. */
    public static List<FlowMethod> forFlows() {
        List<FlowMethod> methods = new ArrayList<>();
        methods.add(TaylorHood.degree(2));
        methods.add(DivergenceFree.standard());
        methods.add(NonconformingPair.of(NonconformingElements.Q2TB));
        methods.add(NonconformingPair.of(NonconformingElements.Q1T));
        methods.add(NodalUpwind.biquadratic());
        methods.add(LowMach.standard());
        methods.add(CrouzeixRaviart.classical());
        methods.add(CrouzeixRaviart.enriched());
        methods.add(CrouzeixRaviart.multipoint());
        methods.add(StaggeredDg.degree(2).forFlows());
        methods.add(SegregatedDg.degree(2));
        methods.add(HybridVolume.of(Reconstruction.lader()));
        methods.add(SemiImplicitHybrid.triangles());
        methods.add(SemiImplicitHybrid.cartesian());
        methods.add(SpectralSph.kernel(Kernel.gaussian4()));
        methods.add(FinitePoint.standard().stabilisation(0.5));
        methods.add(HybridPressure.standard());
        methods.add(UpwindKernel.PRINTED.forFlows());
        methods.add(RemeshedParticles.standard());
        methods.add(PressureMesh.onePerCell());
        methods.add(ParticleHdg.degree(2).extrapolated());
        return List.copyOf(methods);
    }

    /** The methods that can solve a flow. */
    public static List<FlowMethod> supporting(Flow flow) {
        return forFlows().stream()
                .filter(method -> method.refusal(flow).isEmpty())
                .toList();
    }

    /** All methods for transport problems. */
    public static List<TransportMethod> forTransport() {
        List<TransportMethod> methods = new ArrayList<>();
        methods.add(StreamlineUpwind.degree(2));
        methods.add(SemiLagrangian.degree(2));
        methods.add(MultislopeMuscl.centre());
        methods.add(StaggeredDg.degree(2).forTransport());
        methods.add(UpwindKernel.PRINTED.forTransport());
        return List.copyOf(methods);
    }

    /** The methods that can solve a transport problem. */
    public static List<TransportMethod> supporting(Transport transport) {
        return forTransport().stream()
                .filter(method -> method.refusal(transport).isEmpty())
                .toList();
    }
}
