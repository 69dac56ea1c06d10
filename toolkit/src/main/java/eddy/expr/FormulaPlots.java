package eddy.expr;

import eddy.core.EddyException;
import eddy.core.NotFiniteException;
import eddy.plot.Chart;
import eddy.plot.Curve;
import eddy.plot.Picture;
import java.util.function.DoubleBinaryOperator;

/** Draws formulas. Where one has no value, its line has a gap and its picture is white. */
final class FormulaPlots {
    private static final int SAMPLES = 401;
    private static final int LONGEST_TITLE = 60;

    private FormulaPlots() {}

    static Chart chart(Formula formula, double from, double to) {
        boolean inTime = formula.dependsOnTime() && !formula.dependsOn(0);
        if (formula.rank() > 0 || formula.dependsOn(1) || formula.dependsOn(2))
            throw new EddyException(
                    "A chart shows a scalar of x or t. For a picture use plot(x0, y0, x1, y1); or take a"
                            + " component, or fix a coordinate with with(\"y\", 0.5).");
        Curve curve = Curve.of(s -> value(formula, 0, inTime ? 0 : s, 0, inTime ? s : 0), from, to, SAMPLES);
        return curve.labelled(inTime ? "t" : "x", "").plot().title(title(formula));
    }

    static Picture picture(Formula formula, double x0, double y0, double x1, double y1) {
        if (formula.rank() > 1) throw new EddyException("A picture shows a scalar or a vector. Take a component.");
        DoubleBinaryOperator u = (x, y) -> value(formula, 0, x, y, 0);
        DoubleBinaryOperator v = (x, y) -> value(formula, 1, x, y, 0);
        Picture picture = Picture.of(x0, y0, x1, y1).title(title(formula));
        if (formula.rank() == 0) return picture.contours(u);
        return picture.contours((x, y) -> Math.hypot(
                        Math.hypot(u.applyAsDouble(x, y), v.applyAsDouble(x, y)), value(formula, 2, x, y, 0)))
                .streamlines(u, v);
    }

    private static String title(Formula formula) {
        String text = formula.toString();
        return text.length() <= LONGEST_TITLE ? text : "";
    }

    private static double value(Formula formula, int component, double x, double y, double t) {
        try {
            return formula.value(component, x, y, 0, t);
        } catch (NotFiniteException e) {
            return Double.NaN;
        }
    }
}
