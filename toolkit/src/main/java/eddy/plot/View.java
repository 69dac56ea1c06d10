package eddy.plot;

import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.function.DoubleBinaryOperator;

/** A rectangle of the plane, and the pixels that show it. */
record View(double x0, double y0, double x1, double y1, int width, int height) {
    private static final double MOST_SAMPLES = 4e6;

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

    /** The index, among the samples, of the pixel nearest to a point. */
    int pixel(double x, double y) {
        int row = (int) Math.max(0, Math.min(height - 1, row(y)));
        int column = (int) Math.max(0, Math.min(width - 1, column(x)));
        return row * width + column;
    }

    View sized(int newWidth, int newHeight) {
        return new View(x0, y0, x1, y1, newWidth, newHeight);
    }

    /** With up to so many samples to a pixel each way; a large picture has enough with fewer. */
    View finer(int detail) {
        int factor = (int) Math.max(1, Math.min(detail, Math.sqrt(MOST_SAMPLES / width / height)));
        return sized(factor * width, factor * height);
    }

    /** As large as fits so many pixels. */
    View within(int mostWidth, int mostHeight) {
        double scale = Math.min(mostWidth / (x1 - x0), mostHeight / (y1 - y0));
        return sized(
                (int) Math.max(1, Math.round(scale * (x1 - x0))), (int) Math.max(1, Math.round(scale * (y1 - y0))));
    }

    Ticks yTicks() {
        return Ticks.of(y0, y1, false, height / 45);
    }

    void paintAxes(Graphics2D g) {
        Font font = Fonts.of(12);
        Ticks across = Ticks.across(x0, x1, false, font, width);
        for (int i = 0; i < across.values().length; i++) {
            int at = (int) Math.round(column(across.values()[i]));
            g.drawLine(at, height + 2, at, height + 6);
            if (i == 0 || width > 2 * across.width(font)) across.labels().get(i).paint(g, font, at, height + 20, 0.5);
        }
        Ticks up = yTicks();
        for (int i = 0, last = Integer.MAX_VALUE; i < up.values().length; i++) {
            int at = (int) Math.round(row(up.values()[i]));
            if (at > last - font.getSize()) continue;
            g.drawLine(-7, at, -3, at);
            up.labels().get(i).paint(g, font, -10, at + 4, 1);
            last = at;
        }
    }
}
