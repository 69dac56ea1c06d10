package eddy.flow;

import eddy.core.internal.DoubleList;
import eddy.time.StepSchedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The longest time steps that still follow a problem's data. */
final class DataSteps {
    /** The step for a wave, in radians, that keeps the error of a second-order scheme near 0.3%. */
    private static final double SECOND_ORDER = 0.1;
    /** The part of their size by which the data may change in a step of first order, which lags by half of it. */
    private static final double FIRST_ORDER = 0.03;
    /** From this resolution on, the steps shrink with the cells, so that the whole error converges. */
    private static final double COARSE = 16;
    /** A jump is crossed in one step, which reaches this part of the way to the events before and after it. */
    private static final double JUMP = 2e-4;

    private DataSteps() {}

    /** The limits for a run with output at some times, by a scheme of this order in time. */
    static StepSchedule of(Timeline timeline, int order, int resolution, double[] outputs) {
        StepSchedule schedule = new StepSchedule();
        double fineness = Math.min(1, COARSE / resolution);
        List<double[]> crossings = crossings(timeline, outputs);
        int next = 0;
        double shortest = Double.POSITIVE_INFINITY;
        for (Timeline.Piece piece : timeline.pieces) {
            double limit =
                    timeline.isInstant(piece) ? Double.POSITIVE_INFINITY : fineness * limit(timeline, piece, order);
            // Data that were too many to follow to the end are taken to go on as they began.
            shortest = Math.min(shortest, limit);
            if (!timeline.isComplete()) limit = shortest;
            for (; next < crossings.size() && crossings.get(next)[0] < piece.end(); next++) {
                schedule.add(crossings.get(next)[0], limit);
                schedule.addSingleStep(crossings.get(next)[1]);
            }
            schedule.add(piece.end(), limit);
        }
        return schedule;
    }

    private static double limit(Timeline timeline, Timeline.Piece piece, int order) {
        double width = piece.end() - piece.start();
        // A parabola strays from its chord by f'' width²/8, and f''/f is the square of a wave's frequency.
        double curved = SECOND_ORDER * width / Math.sqrt(8 * timeline.relative(piece.bend()));
        return order > 1 ? curved : Math.min(curved, FIRST_ORDER * width / timeline.relative(piece.change()));
    }

    /**
     * The start and the end of the step across each jump. It starts at an output time that lies in it, as a very short
     * step gives a poor pressure.
     */
    private static List<double[]> crossings(Timeline timeline, double[] outputs) {
        double apart = 1e-7 * timeline.horizon;
        DoubleList jumps = new DoubleList();
        for (Timeline.Piece piece : timeline.pieces)
            if (timeline.jumps(piece)
                    && piece.end() < timeline.horizon - apart
                    && (jumps.size() == 0 || piece.end() > jumps.get(jumps.size() - 1) + apart)) jumps.add(piece.end());
        List<double[]> crossings = new ArrayList<>();
        for (int j = 0; j < jumps.size(); j++) {
            double time = jumps.get(j);
            double before = j > 0 ? time - jumps.get(j - 1) : time > apart ? time : timeline.horizon;
            double after = (j + 1 < jumps.size() ? jumps.get(j + 1) : timeline.horizon) - time;
            double half = Math.max(apart / 10, JUMP * Math.min(before, after));
            double start = Arrays.stream(outputs)
                    .filter(output -> Math.abs(output - time) < half)
                    .max()
                    .orElse(time - half);
            crossings.add(new double[] {Math.max(0, start), Math.max(time, start) + half});
        }
        return crossings;
    }

    /**
     * The time from which the data stay as they are for ever, or NaN if they do not. That is after their last switch,
     * and when they have come near to their final values; marching sees to the rest.
     */
    static double settlingTime(Statement<?> statement) {
        double near = 0.02;
        int fewPieces = 3000;
        Geometry geometry = statement.problem().geometry();
        double horizon = Math.max(
                4 * Timeline.outlook(statement),
                100 * statement.during(0, Offsets.NONE).timeScale());
        Timeline timeline = new Timeline(statement.data(), geometry, horizon, fewPieces);
        // A Java function hides its switches, so each of the next twelve decades is looked at too.
        double furthest = horizon;
        for (int decade = 1; decade <= 12; decade++)
            if (timeline.differs(furthest, horizon * Math.pow(10, decade), near))
                furthest = horizon * Math.pow(10, decade);
        if (furthest > horizon) timeline = new Timeline(statement.data(), geometry, 4 * furthest, fewPieces);
        for (int i = timeline.pieces.size() - 1; i >= 0 && timeline.isComplete(); i--) {
            Timeline.Piece piece = timeline.pieces.get(i);
            if (piece.switches() || timeline.differs(piece.start(), timeline.horizon, near))
                return piece.end() > 0.75 * timeline.horizon ? Double.NaN : 1.01 * piece.end();
        }
        return timeline.isComplete() ? 0 : Double.NaN;
    }
}
