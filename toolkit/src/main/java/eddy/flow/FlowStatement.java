package eddy.flow;

import static eddy.expr.Formulas.vector;

import eddy.expr.Formula;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A flow, as a run sees it. */
record FlowStatement(@Override Flow problem) implements Statement<Flow> {
    @Override
    public Flow during(double horizon, Offsets offsets) {
        return problem.during(horizon, offsets);
    }

    @Override
    public Timeline timeline(Flow prepared) {
        return prepared.survey().timeline;
    }

    @Override
    public List<Datum> data() {
        Formula arbitrary = vector(0.3, 0.5, 0.7);
        return problem.terms().data("", problem.geometry()).stream()
                .map(datum -> datum.with(problem.medium().typical(datum.formula(), arbitrary)))
                .toList();
    }

    @Override
    public Offsets offsets() {
        return Offsets.of(problem);
    }

    @Override
    public Map<String, Transport> scalars() {
        Map<String, Transport> scalars = new LinkedHashMap<>();
        for (String name : problem.scalars())
            scalars.put(name, problem.carried().withoutSolution(problem.scalar(name)));
        return scalars;
    }

    @Override
    public void review(Flow prepared, Method<Flow, ?> method, Solution solution) {
        new FlowReview(prepared, (FlowSolution) solution).warn(method);
    }

    @Override
    public Statement<Flow> movedTo(Geometry place) {
        return new FlowStatement(problem.movedTo(place));
    }

    @Override
    public Statement<Flow> forSteadyState() {
        Flow started = problem;
        for (String name : problem.scalars()) started = started.species(name, ScalarValues::startedAtItsLevel);
        return new FlowStatement(started);
    }
}
