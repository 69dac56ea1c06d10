package eddy.time;

import eddy.core.internal.DoubleList;
import eddy.core.internal.Internal;
import java.util.BitSet;

/**
 * Limits on the time step that change with time: one for each of some stretches, which follow each other from t =
 * 0.
 */
@Internal
public final class StepSchedule {
    /**
     * Stretches are taken in the same equal steps while their limits are within this factor, as a new step may cost a
     * factorisation.
     */
    private static final double ALIKE = 4;

    /** Equal steps of at most some length up to a time. */
    record Leg(double end, double step) {}

    private final DoubleList ends = new DoubleList(), limits = new DoubleList();
    private final BitSet single = new BitSet();

    /** Adds a stretch up to a time, unless that has been passed. */
    public void add(double end, double limit) {
        if (end <= last()) return;
        ends.add(end);
        limits.add(limit);
    }

    /** Adds a stretch that one step must start at, and cover. */
    public void addSingleStep(double end) {
        if (end <= last()) return;
        single.set(ends.size());
        add(end, end - last());
    }

    private double last() {
        return ends.size() == 0 ? 0 : ends.get(ends.size() - 1);
    }

    /** The first leg of the way from one time to another, for a stepper that would like this step. */
    Leg leg(double time, double end, double wanted) {
        int stretch = firstAfter(time);
        if (stretch < ends.size() && single.get(stretch))
            return new Leg(Math.min(end, ends.get(stretch)), Math.min(wanted, limits.get(stretch)));
        double least = wanted, most = 0, reached = time;
        for (; stretch < ends.size() && reached < end; stretch++) {
            double limit = Math.min(wanted, limits.get(stretch));
            boolean unlike = Math.max(most, limit) > ALIKE * Math.min(least, limit);
            // A leg is at least a step long, and leaves a step for the rest of the way.
            if (single.get(stretch) || (unlike && reached - time >= least && end - reached >= Math.min(least, limit)))
                return new Leg(reached, least);
            least = Math.min(least, limit);
            most = Math.max(most, limit);
            reached = ends.get(stretch);
        }
        return new Leg(end, least);
    }

    private int firstAfter(double time) {
        int low = 0, high = ends.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ends.get(middle) > time) high = middle;
            else low = middle + 1;
        }
        return low;
    }
}
