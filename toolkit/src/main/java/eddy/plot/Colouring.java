package eddy.plot;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import java.awt.Color;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a user has said about a figure's colours. An empty array leaves the choice to the values: their range, in
 * even bands, from blue through white to red if it is symmetric about zero, and else in viridis.
 */
record Colouring(int[] anchors, int bands, double[] edges, double[] range, boolean log, String label) {
    static final Colouring USUAL = new Colouring(new int[0], 21, new double[0], new double[0], false, "");

    private static final String REVERSED = " reversed";
    private static final int MOST_BANDS = 256;
    private static final int[] VIRIDIS = {0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725};
    private static final int[] BLUE_RED = {0x2146A0, 0x74A9D8, 0xF2F0EC, 0xEE9270, 0xA8182B};
    /** Viridis, inferno and cividis are interpolated between five colours of Matplotlib's maps. */
    private static final Map<String, int[]> MAPS = new TreeMap<>(Map.of(
            "viridis", VIRIDIS,
            "blue-red", BLUE_RED,
            "inferno", new int[] {0x000004, 0x57106E, 0xBC3754, 0xF98E09, 0xFCFFA4},
            "cividis", new int[] {0x00224E, 0x434E6C, 0x7D7C78, 0xBCAE6C, 0xFEE838},
            "blues", new int[] {0xF4F8FD, 0x6FAAD4, 0x0A2F68},
            "grey", new int[] {0x101010, 0xF4F4F4}));

    Colouring map(String name) {
        int[] map = MAPS.get(name.replace(REVERSED, "").replace("gray", "grey"));
        if (map == null)
            throw new EddyException("There is no colour map \"" + name + "\". There are " + Text.names(MAPS.keySet())
                    + ", each also as in \"grey reversed\"; or give colours of your own.");
        int[] ordered = IntStream.range(0, map.length)
                .map(i -> map[name.endsWith(REVERSED) ? map.length - 1 - i : i])
                .toArray();
        return new Colouring(ordered, bands, edges, range, log, label);
    }

    Colouring map(Color... colours) {
        Require.atLeast("number of colours", colours.length, 2);
        return new Colouring(Arrays.stream(colours).mapToInt(Color::getRGB).toArray(), bands, edges, range, log, label);
    }

    Colouring levels(int count) {
        if (count < 2 || count > MOST_BANDS)
            throw new EddyException("A figure has 2 to " + MOST_BANDS + " levels, not " + count + ".");
        return new Colouring(anchors, count, new double[0], range, log, label);
    }

    Colouring levels(double[] values) {
        double[] sorted =
                Arrays.stream(values).map(v -> v + 0.0).sorted().distinct().toArray();
        if (sorted.length < 2 || !Arrays.stream(sorted).allMatch(Double::isFinite))
            throw new EddyException("Levels are two or more different numbers, not " + Arrays.toString(values) + ".");
        return new Colouring(anchors, sorted.length - 1, sorted, range, log, label);
    }

    Colouring range(double low, double high) {
        Require.positive("width of the colour range", high - low);
        return new Colouring(anchors, bands, new double[0], new double[] {low, high}, log, label);
    }

    Colouring logarithmic() {
        return new Colouring(anchors, bands, edges, range, true, label);
    }

    Colouring labelled(String text) {
        return new Colouring(anchors, bands, edges, range, log, text);
    }

    /** Whether the user has chosen the bands. */
    boolean hasLevels() {
        return edges.length > 0 || bands != USUAL.bands;
    }

    /** The scale for these values; none if there are none and no range was given. */
    Optional<ColourScale> scale(DoubleStream values) {
        DoubleSummaryStatistics shown = new DoubleSummaryStatistics();
        DoubleSummaryStatistics hidden = new DoubleSummaryStatistics();
        values.filter(Double::isFinite).forEach(v -> (log && v <= 0 ? hidden : shown).accept(v));
        double[] ends = edges.length > 0 ? new double[] {edges[0], edges[bands]} : range;
        if (log && (ends.length > 0 ? ends[0] <= 0 : shown.getCount() == 0 && hidden.getCount() > 0))
            throw new EddyException("A logarithmic colour scale needs positive values, range and levels."
                    + " Plot an absolute value, or leave out logarithmic().");
        if (ends.length == 0 && shown.getCount() == 0) return Optional.empty();
        if (ends.length == 0) ends = covering(shown.getMin(), shown.getMax());
        int[] map = anchors.length > 0 ? anchors : ends[0] == -ends[1] ? BLUE_RED : VIRIDIS;
        int[] colours = IntStream.range(0, bands)
                .map(band -> mixed(map, (double) band / Math.max(1, bands - 1)))
                .toArray();
        boolean even = edges.length == 0;
        return Optional.of(new ColourScale(
                even ? spread(ends[0], ends[1]) : edges, colours, log, even, hidden.getCount() > 0, label));
    }

    private double[] spread(double low, double high) {
        return IntStream.rangeClosed(0, bands)
                .mapToDouble(i -> i == bands
                        ? high
                        : log ? low * Math.pow(high / low, (double) i / bands) : low + (high - low) * i / bands)
                .toArray();
    }

    /**
     * A range that is round-off wide is opened up, and one that reaches far to both sides of zero is made symmetric.
     */
    private static double[] covering(double low, double high) {
        double size = Math.max(-low, high);
        if (size == 0) return new double[] {-1, 1};
        if (high - low <= 1e-11 * size) return new double[] {low - 0.1 * size, low + 0.1 * size};
        return Math.min(-low, high) > 0.4 * size ? new double[] {-size, size} : new double[] {low, high};
    }

    private static int mixed(int[] map, double part) {
        double place = part * (map.length - 1);
        int i = Math.min(map.length - 2, (int) place);
        int rgb = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            double channel = (map[i] >> shift & 255) * (i + 1 - place) + (map[i + 1] >> shift & 255) * (place - i);
            rgb |= (int) Math.round(channel) << shift;
        }
        return rgb;
    }
}
