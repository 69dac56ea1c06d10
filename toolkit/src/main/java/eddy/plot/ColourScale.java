package eddy.plot;

import eddy.core.internal.Text;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Bands of colour over a range: from blue through white to red if it is symmetric about zero, else like viridis. */
record ColourScale(double low, double high) {
    private static final int BANDS = 21;
    private static final int[] SEQUENTIAL = {0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725};
    private static final int[] DIVERGING = {0x2146A0, 0x74A9D8, 0xF2F0EC, 0xEE9270, 0xA8182B};

    static Optional<ColourScale> covering(DoubleStream values) {
        var range = values.filter(Double::isFinite).summaryStatistics();
        if (range.getCount() == 0) return Optional.empty();
        double low = range.getMin();
        double high = range.getMax();
        double size = Math.max(-low, high);
        if (high - low <= 1e-11 * size)
            return Optional.of(
                    size == 0 ? new ColourScale(-1, 1) : new ColourScale(low - 0.1 * size, low + 0.1 * size));
        return Optional.of(
                Math.min(-low, high) > 0.4 * size ? new ColourScale(-size, size) : new ColourScale(low, high));
    }

    int rgb(double value) {
        if (Double.isNaN(value)) return 0xFFFFFF;
        int[] anchors = low == -high ? DIVERGING : SEQUENTIAL;
        double band = Math.max(0, Math.min(BANDS - 1, Math.floor((value - low) / (high - low) * BANDS)));
        double place = band / (BANDS - 1) * (anchors.length - 1);
        int i = Math.min(anchors.length - 2, (int) place);
        int rgb = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            rgb |= (int) Math.round((anchors[i] >> shift & 255) * (i + 1 - place)
                            + (anchors[i + 1] >> shift & 255) * (place - i))
                    << shift;
        }
        return rgb;
    }

    void paintBar(Graphics2D g, int left, int height) {
        for (int band = 0; band < BANDS; band++) {
            int top = height - (band + 1) * height / BANDS;
            g.setColor(new Color(rgb(low + (band + 0.5) / BANDS * (high - low))));
            g.fillRect(left, top, 14, height - band * height / BANDS - top);
        }
        g.setColor(Color.BLACK);
        for (double tick : View.ticks(low, high, Math.max(3, height / 40))) {
            int at = (int) Math.round(height * (high - tick) / (high - low));
            g.drawLine(left + 14, at, left + 18, at);
            g.drawString(Text.number(tick, 7), left + 22, at + 4);
        }
    }
}
