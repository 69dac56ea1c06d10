package eddy.flow.internal;

import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.Optional;

/** For methods that make a slip wall by fixing one component of the velocity. */
public final class SlipWalls {
    private SlipWalls() {}

    /** The objection to a slip wall that does not run along an axis, if there is one. */
    public static Optional<String> slanted(Flow flow) {
        Mesh mesh = flow.geometry().sample();
        return flow.conditions().on(mesh).entrySet().stream()
                .filter(e -> e.getKey().kind() == Condition.Kind.SLIP
                        && Arrays.stream(e.getValue())
                                .anyMatch(f -> mesh.faces().normalAxis(f) < 0))
                .map(e -> e.getKey().name())
                .map(name -> "its slip walls must run along x or y"
                        + (name.isEmpty() ? "" : ", and \"" + name + "\" does not"))
                .findFirst();
    }
}
