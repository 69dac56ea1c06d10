package eddy.plot;

import eddy.core.internal.Text;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bands of colour between rising edges, and their bar. The edges are {@code even} unless the user has listed them;
 * values that a logarithmic scale cannot show, of which there are some if it has a {@code gap}, are grey.
 */
record ColourScale(double[] edges, int[] colours, boolean log, boolean even, boolean gap, String label) {
    private static final int GREY = 0xC8C8C8;
    private static final int BAR = 14;

    double low() {
        return edges[0];
    }

    double high() {
        return edges[colours.length];
    }

    private int band(double value) {
        int found = Arrays.binarySearch(edges, value);
        return Math.max(0, Math.min(colours.length - 1, found >= 0 ? found : -found - 2));
    }

    int rgb(double value) {
        return Double.isNaN(value) ? 0xFFFFFF : log && value <= 0 ? GREY : colours[band(value)];
    }

    /** Whether white shows better than black on a value's colour. The weights are those of the colours' brightness. */
    boolean isDark(double value) {
        int rgb = rgb(value);
        return 0.299 * (rgb >> 16) + 0.587 * (rgb >> 8 & 255) + 0.114 * (rgb & 255) < 135;
    }

    double scaled(double value) {
        return log ? Math.log10(value) : value;
    }

    /** How far up the bar a value is, from 0 to 1. */
    private double place(double value) {
        int band = band(value);
        double bottom = scaled(edges[band]);
        return (band + (scaled(value) - bottom) / (scaled(edges[band + 1]) - bottom)) / colours.length;
    }

    Ticks ticks(int height) {
        if (even) return Ticks.of(low(), high(), log, Math.max(3, height / 40));
        int stride = (int) Math.ceil(16.0 * edges.length / height);
        double[] shown = IntStream.range(0, edges.length)
                .filter(i -> i % stride == 0)
                .mapToDouble(i -> edges[i])
                .toArray();
        return Ticks.at(shown, Text::number);
    }

    /** With the ticks and the label. */
    int barWidth(int height) {
        return BAR + 12 + Math.max(gap ? 22 : 0, ticks(height).width(Fonts.of(12))) + (label.isEmpty() ? 0 : 22);
    }

    void paintBar(Graphics2D g, int left, int fullHeight) {
        Font font = Fonts.of(12);
        int height = fullHeight - (gap ? 2 * BAR : 0);
        for (int band = 0; band < colours.length; band++) {
            // Each band reaches to the top, so that no seam shows between two.
            g.setColor(new Color(colours[band]));
            g.fillRect(left, 0, BAR, height - band * height / colours.length);
        }
        g.setColor(new Color(GREY));
        if (gap) g.fillRect(left, height + BAR, BAR, BAR);
        g.setColor(Color.BLACK);
        g.setStroke(new BasicStroke(1));
        if (gap) Label.of("≤ 0").paint(g, font, left + BAR + 8, fullHeight - 3, 0);
        Ticks ticks = ticks(fullHeight);
        for (int i = 0; i < ticks.values().length; i++) {
            int at = (int) Math.round(height * (1 - place(ticks.values()[i])));
            g.drawLine(left + BAR, at, left + BAR + 4, at);
            ticks.labels().get(i).paint(g, font, left + BAR + 8, at + 4, 0);
        }
        Label.of(label).paintUpright(g, Fonts.of(13), left + barWidth(fullHeight) - 8, height / 2.0);
    }
}
