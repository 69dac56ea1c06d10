package eddy.flow;

import eddy.fem.Element;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.mesh.Shape;
import eddy.time.State;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The means and variances in time of a run's fields, from some time on, by the trapezoidal rule and Welford's
 * update.
 */
final class Averages {
    /** One field's values at the last step, their means, and the integrals of their squared departures from these. */
    private record Sums(Space space, double[] last, double[] mean, double[] squares) {}

    private final double start;
    private final Map<String, Sums> sums = new LinkedHashMap<>();
    private double lastTime, duration;

    /** For the fields of a solution at t = 0. */
    Averages(double start, Solution initial) {
        this.start = start;
        initial.fields.forEach((name, field) -> {
            Space space = ofPointValues(field.space());
            sums.put(name, new Sums(space, values(space, field), new double[space.size()], new double[space.size()]));
        });
    }

    /** A variance is found unknown by unknown, so these must be values at points. */
    private static Space ofPointValues(Space space) {
        Shape shape = space.mesh().shape(0);
        Element element = space.element(0);
        int degree = element.degree(shape);
        if (element.equals(Element.discontinuous(degree)) || (degree > 0 && element.equals(Element.lagrange(degree))))
            return space;
        Space scalar = Space.discontinuous(space.mesh(), degree);
        return space.trial().rank() == 0 ? scalar : scalar.vector();
    }

    private static double[] values(Space space, Field field) {
        return (space.element(0).equals(field.space().element(0)) ? field : space.interpolate(field)).values();
    }

    /** Takes in the step that has ended at a time. Before the start it does not ask for the solution. */
    void add(double time, Supplier<? extends Solution> solution) {
        double span = time - Math.max(start, lastTime);
        boolean lastKnown = duration > 0 || lastTime == 0;
        lastTime = time;
        if (span <= 0) return;
        Solution now = solution.get();
        sums.forEach((name, own) -> {
            double[] values = values(own.space, now.field(name));
            add(own, lastKnown ? own.last : values, span / 2, duration + span / 2);
            add(own, values, span / 2, duration + span);
            System.arraycopy(values, 0, own.last, 0, values.length);
        });
        duration += span;
    }

    private static void add(Sums own, double[] values, double weight, double total) {
        for (int i = 0; i < values.length; i++) {
            double departure = values[i] - own.mean[i];
            own.mean[i] += weight / total * departure;
            own.squares[i] += weight * departure * (values[i] - own.mean[i]);
        }
    }

    void giveTo(Solution solution) {
        if (duration == 0) return;
        sums.forEach((name, own) -> {
            solution.means.put(name, own.space.field(own.mean.clone()));
            solution.variances.put(
                    name,
                    own.space.field(Arrays.stream(own.squares)
                            .map(sum -> sum / duration)
                            .toArray()));
        });
    }

    void exchange(State state) {
        lastTime = state.value("time", lastTime);
        duration = state.value("duration", duration);
        sums.forEach((name, own) -> state.part("fields").arrays(name, own.last, own.mean, own.squares));
    }
}
