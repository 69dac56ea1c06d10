package eddy.plot;

import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import java.awt.Graphics2D;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** A rectangle of the plane, and the pixels that show it. */
record View(double x0, double y0, double x1, double y1, int width, int height) {
    static View of(double x0, double y0, double x1, double y1) {
        double w = Require.positive("width of the picture", x1 - x0);
        double h = Require.positive("height of the picture", y1 - y0);
        double scale = Math.min(780 / w, Math.min(480 / h, 340 / Math.sqrt(w * h) * (w > 2 * h ? 1.2 : 1)));
        return new View(
                x0, y0, x1, y1, (int) Math.max(1, Math.round(scale * w)), (int) Math.max(1, Math.round(scale * h)));
    }

    double column(double x) {
        return (x - x0) / (x1 - x0) * width;
    }

    double row(double y) {
        return (y1 - y) / (y1 - y0) * height;
    }

    double x(double column) {
        return x0 + column / width * (x1 - x0);
    }

    double y(double row) {
        return y1 - row / height * (y1 - y0);
    }

    double[] sample(DoubleBinaryOperator function) {
        double[] values = new double[width * height];
        Parallel.range(values.length, 4096, (from, to) -> {
            for (int i = from; i < to; i++) {
                int row = i / width;
                values[i] = function.applyAsDouble(x(i % width + 0.5), y(row + 0.5));
            }
        });
        return values;
    }

    /** Round numbers in a range, at most about so many. */
    static double[] ticks(double low, double high, int count) {
        double rough = (high - low) / Math.max(2, count);
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = decade * (rough > 5.01 * decade ? 10 : rough > 2.01 * decade ? 5 : rough > 1.01 * decade ? 2 : 1);
        double first = Math.ceil(low / step - 1e-3);
        return IntStream.rangeClosed(0, (int) (Math.floor(high / step + 1e-3) - first))
                .mapToDouble(i -> (first + i) * step)
                .toArray();
    }

    void paintAxes(Graphics2D g) {
        for (double x : ticks(x0, x1, width / 60)) {
            int at = (int) Math.round(column(x));
            String label = Text.number(x);
            g.drawLine(at, height + 2, at, height + 6);
            g.drawString(label, at - g.getFontMetrics().stringWidth(label) / 2, height + 20);
        }
        for (double y : ticks(y0, y1, height / 45)) {
            int at = (int) Math.round(row(y));
            String label = Text.number(y);
            g.drawLine(-7, at, -3, at);
            g.drawString(label, -10 - g.getFontMetrics().stringWidth(label), at + 4);
        }
    }
}
