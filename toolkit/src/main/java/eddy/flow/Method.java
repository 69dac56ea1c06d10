package eddy.flow;

import eddy.core.EddyException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A way to solve problems of one kind. A user's own method implements {@link FlowMethod}, as Eddy's do. */
public interface Method<P extends Problem, S extends Solution> {
    /** A name without spaces that no other method has. */
    String name();

    /** What it handles. Without {@link Feature#INITIAL_DATA} it is for steady problems only. */
    Set<Feature> features();

    /** The order at which the L2 error of a smooth solution falls with the resolution, at the default time step. */
    double order();

    /** A reason, beyond its features, why it cannot solve a problem, such as "it needs triangles". */
    default Optional<String> objection(P problem) {
        return Optional.empty();
    }

    /** Its options. A checkpoint is taken up only by a method with the same name and settings. */
    default Settings settings() {
        return Settings.NONE;
    }

    /**
     * Discretises a problem, with so many cells across the shortest side unless a mesh is given. It begins with {@link
     * #requireSolvable}.
     */
    Simulation<S> start(P problem, int resolution);

    /** Why it cannot solve a problem, if it cannot. */
    default Optional<String> refusal(P problem) {
        if (problem.dependsOnTime() && !features().contains(Feature.INITIAL_DATA))
            return Optional.of("it is for steady problems only, and the data hold t");
        String missing = problem.features().stream()
                .filter(f -> !features().contains(f))
                .map(Feature::toString)
                .collect(Collectors.joining(", "));
        return missing.isEmpty() ? objection(problem) : Optional.of("it does not handle " + missing);
    }

    /** Refuses a problem that it cannot solve. */
    default void requireSolvable(P problem) {
        refusal(problem).ifPresent(reason -> {
            throw new EddyException(name() + " cannot solve this problem: " + reason + ".");
        });
    }
}
