package eddy.plot;

import eddy.core.internal.Text;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An axis of a chart: its range, its ticks and their labels. */
record Axis(String label, boolean log) {
    boolean shows(double value) {
        return Double.isFinite(value) && (!log || value > 0);
    }

    /** The values' range with a margin; one that is only round-off wide is opened up. */
    double[] range(DoubleStream values) {
        var range = values.map(v -> log ? Math.log10(v) : v).summaryStatistics();
        double size = Math.max(log ? 1 : 0, Math.max(-range.getMin(), range.getMax()));
        double span = range.getMax() - range.getMin();
        double margin = span > 1e-9 * size ? 0.05 * span : size > 0 ? 0.1 * size : 1;
        return DoubleStream.of(range.getMin() - margin, range.getMax() + margin)
                .map(v -> log ? Math.pow(10, v) : v)
                .toArray();
    }

    private double[] ticks(double low, double high) {
        double decades = Math.log10(high) - Math.log10(low);
        if (!log || decades < 0.8) return View.ticks(low, high, 7);
        int stride = (int) Math.ceil(decades / 9);
        return IntStream.rangeClosed((int) Math.floor(Math.log10(low)), (int) Math.ceil(Math.log10(high)))
                .filter(e -> e % stride == 0)
                .boxed()
                .flatMapToDouble(e ->
                        (decades > 3 ? DoubleStream.of(1) : DoubleStream.of(1, 2, 5)).map(m -> m * Math.pow(10, e)))
                .filter(v -> v >= low && v <= high)
                .toArray();
    }

    /** Draws the grid from one side of the plot to the other, and the labels beside the first. */
    void paint(Graphics2D g, double[] range, DoubleUnaryOperator toPixel, double near, double far, boolean upright) {
        g.setStroke(new BasicStroke(1));
        g.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
        for (double tick : ticks(range[0], range[1])) {
            float at = (float) toPixel.applyAsDouble(tick);
            String text = log && range[0] < 1e-3
                    ? Text.format("%.2e", tick).replaceAll("\\.?0*e\\+?(-?)0*(\\d)", "e$1$2")
                    : Text.number(tick, 10);
            int width = g.getFontMetrics().stringWidth(text);
            g.setColor(new Color(0, 0, 0, 28));
            g.draw(upright ? new Line2D.Double(near, at, far, at) : new Line2D.Double(at, near, at, far));
            g.setColor(Color.BLACK);
            g.drawString(
                    text, upright ? (float) near - 5 - width : at - width / 2f, upright ? at + 4 : (float) near + 16);
        }
        Graphics2D title = (Graphics2D) g.create();
        title.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
        double middle = (toPixel.applyAsDouble(range[0]) + toPixel.applyAsDouble(range[1])) / 2;
        title.translate(upright ? 15 : middle, upright ? middle : near + 36);
        if (upright) title.rotate(-Math.PI / 2);
        title.drawString(label, -title.getFontMetrics().stringWidth(label) / 2, 0);
        title.dispose();
    }
}
