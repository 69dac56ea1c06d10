package eddy.flow;

import static eddy.expr.Formulas.formula;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.mesh.Mesh;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** The values that a scalar is given: at the start, and on the boundaries that hold it. */
final class ScalarValues {
    /** Takes one of them, with its boundary's name, or null for the initial value, and its place. */
    interface Visitor {
        void accept(@Nullable String boundary, double value, Vector place);
    }

    private ScalarValues() {}

    static void forEach(Transport data, double time, Visitor visit) {
        Mesh mesh = data.geometry().sample();
        data.geometry().forEachSample(p -> visit.accept(null, data.initial().value(0, p.x(), p.y(), p.z(), 0), p));
        data.conditions().on(mesh).forEach((c, faces) -> {
            // A transfer draws the scalar towards the value at which nothing flows.
            Formula transfer = c.kind() == Condition.Kind.VALUE ? formula(1) : data.transfer(c);
            for (int face : data.isHeldBy(c) ? faces : new int[0]) {
                Vector p = mesh.faces().centre(face);
                double h = transfer.value(0, p.x(), p.y(), p.z(), time);
                if (h > 0) visit.accept(c.name(), c.value().value(0, p.x(), p.y(), p.z(), time) / h, p);
            }
        });
    }

    /** The least and the largest of them at some times. */
    static double[] range(Transport data, double... times) {
        DoubleSummaryStatistics values = new DoubleSummaryStatistics();
        for (double time : times) forEach(data, time, (boundary, value, p) -> values.accept(value));
        return new double[] {values.getMin(), values.getMax()};
    }

    /**
     * The same at t = 0, but without the zero that stands for a missing initial value if a boundary holds the scalar.
     */
    static double[] givenRange(Transport data) {
        if (data.terms().has(TransportTerms.INITIAL)) return range(data, 0);
        DoubleSummaryStatistics values = new DoubleSummaryStatistics();
        forEach(data, 0, (boundary, value, p) -> {
            if (boundary != null) values.accept(value);
        });
        return values.getCount() == 0 ? new double[2] : new double[] {values.getMin(), values.getMax()};
    }

    /**
     * A problem with the same steady state. A scalar that diffuses and has no initial value starts at its boundary's
     * level, and not at 0 K.
     */
    static Transport startedAtItsLevel(Transport data) {
        if (data.terms().has(TransportTerms.INITIAL) || data.diffusivity().isZero()) return data;
        double level = Offsets.level(givenRange(data));
        return level == 0 ? data : data.initial(formula(level));
    }
}
