package eddy.methods;

import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.methods.taylorhood.TaylorHood;
import java.util.ArrayList;
import java.util.List;

/** Eddy's methods, with sound default settings. */
public final class Methods {
    private Methods() {}

    /** All methods for flows. */
    public static List<FlowMethod> forFlows() {
        List<FlowMethod> methods = new ArrayList<>();
        methods.add(TaylorHood.degree(2));
        return List.copyOf(methods);
    }

    /** The methods that can solve a flow. */
    public static List<FlowMethod> supporting(Flow flow) {
        return forFlows().stream()
                .filter(method -> method.refusal(flow).isEmpty())
                .toList();
    }
}
