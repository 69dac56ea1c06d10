package eddy.flow;

import java.util.List;
import java.util.Map;

/** A transport problem, as a run sees it. */
record TransportStatement(@Override Transport problem) implements Statement<Transport> {
    @Override
    public Transport during(double horizon, Offsets offsets) {
        return problem.during(horizon);
    }

    @Override
    public Timeline timeline(Transport prepared) {
        return prepared.survey().timeline;
    }

    @Override
    public List<Datum> data() {
        return problem.data();
    }

    /** None: in conservative form and in random walks, the level is part of the problem. */
    @Override
    public Offsets offsets() {
        return Offsets.NONE;
    }

    @Override
    public Map<String, Transport> scalars() {
        return Map.of("scalar", problem);
    }

    @Override
    public void review(Transport prepared, Method<Transport, ?> method, Solution solution) {}

    @Override
    public Statement<Transport> movedTo(Geometry place) {
        return new TransportStatement(problem.movedTo(place));
    }

    @Override
    public Statement<Transport> forSteadyState() {
        return new TransportStatement(ScalarValues.startedAtItsLevel(problem));
    }
}
