package eddy.flow;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.time.State;
import java.util.LinkedHashMap;
import java.util.Map;

/** Numbers that tell one run from another, so that a checkpoint is not resumed with other data. */
final class Signature {
    private static final int POINTS = 256;
    /** The steps of a sequence that fills a cube of space and time evenly. */
    private static final double[] STRIDES = {
        0.8566748838545029, 0.733891856627126, 0.6287067210378087, 0.5385972572236101
    };

    private final Map<String, Double> parts = new LinkedHashMap<>();
    private final Vector lower;
    private final Vector size;

    Signature(Geometry geometry) {
        lower = geometry.isMesh()
                ? geometry.sample().lower()
                : geometry.domain().lower();
        size = (geometry.isMesh()
                        ? geometry.sample().upper()
                        : geometry.domain().upper())
                .minus(lower);
        add("geometry", lower.dot(Vector.of(1, 3, 7)) + size.dot(Vector.of(13, 29, 59)));
        if (geometry.isMesh())
            add("geometry", geometry.sample().cellCount() + geometry.sample().measure());
        else
            for (int i = 0; i < POINTS && !geometry.domain().bodies().isEmpty(); i++)
                add("geometry", geometry.domain().distanceToBodies(coordinate(i, 0), coordinate(i, 1)));
        add(
                "periodicity",
                geometry.sample().periods().stream()
                        .mapToDouble(p -> p.dot(Vector.of(1, 3, 7)))
                        .sum());
    }

    private double coordinate(int point, int axis) {
        double fraction = (0.5 + point * STRIDES[axis]) % 1;
        return axis == 3 ? fraction : lower.get(axis) + fraction * size.get(axis);
    }

    void add(String part, double value) {
        parts.merge(part, value, (before, now) -> 1.01 * before + now);
    }

    void add(String part, String text) {
        add(part, text.hashCode());
    }

    void add(String part, Formula f) {
        for (int i = 0; i < POINTS; i++) {
            for (int c = 0; c < f.nodes().size(); c++) {
                double value;
                try {
                    value = f.value(c, coordinate(i, 0), coordinate(i, 1), coordinate(i, 2), coordinate(i, 3));
                } catch (EddyException outsideItsMesh) {
                    value = 0;
                }
                add(part, Double.isFinite(value) ? value : 0);
            }
        }
    }

    /** Stores the numbers, or refuses stored ones that differ by more than round-off. */
    void exchange(State state, String file) {
        if (state.value("parts", parts.size()) != parts.size()) throw differs(file, "problem");
        parts.forEach((name, value) -> {
            if (Math.abs(state.value(name, value.doubleValue()) - value) > 1e-10 * Math.abs(value) + 1e-13)
                throw differs(file, name);
        });
    }

    private static EddyException differs(String file, String part) {
        return new EddyException("The checkpoint " + file + " is of a run that differs from this one in its " + part
                + ". Name another file, or delete this one to start again.");
    }
}
