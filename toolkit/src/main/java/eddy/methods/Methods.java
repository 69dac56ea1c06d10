package eddy.methods;

import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.methods.finitepoint.FinitePoint;
import eddy.methods.hybridpressure.HybridPressure;
import eddy.methods.spectralsph.SpectralSph;
import eddy.methods.streamlineupwind.StreamlineUpwind;
import eddy.methods.taylorhood.TaylorHood;
import eddy.methods.upwindkernel.UpwindKernel;
import eddy.particles.Kernel;
import java.util.ArrayList;
import java.util.List;

/** Eddy's methods, with sound default settings. */
public final class Methods {
    private Methods() {}

    /** All methods for flows. */
    public static List<FlowMethod> forFlows() {
        List<FlowMethod> methods = new ArrayList<>();
        methods.add(TaylorHood.degree(2));
        methods.add(SpectralSph.kernel(Kernel.gaussian4()));
        methods.add(FinitePoint.standard().stabilisation(0.5));
        methods.add(HybridPressure.standard());
        methods.add(UpwindKernel.PRINTED.forFlows());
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
