package eddy.flow.internal;

import eddy.flow.Method;
import eddy.flow.Problem;
import java.util.List;

/** The methods that a refusal suggests. They lie in a later layer, and are found as a service. */
public interface Catalogue {
    List<? extends Method<?, ?>> supporting(Problem problem);
}
