package eddy.methods.internal;

import eddy.flow.Flow;
import eddy.flow.Method;
import eddy.flow.Problem;
import eddy.flow.Transport;
import eddy.flow.internal.Catalogue;
import eddy.methods.Methods;
import java.util.List;

/** Tells a refused run which methods would do. */
public final class Listed implements Catalogue {
    @Override
    public List<? extends Method<?, ?>> supporting(Problem problem) {
        if (problem instanceof Transport transport) return Methods.supporting(transport);
        return problem instanceof Flow flow ? Methods.supporting(flow) : List.of();
    }
}
