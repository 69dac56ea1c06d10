package eddy.plot;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Curves on linear or logarithmic axes. Each call returns a new chart; curves with one name share a colour. */
public final class Chart extends Figure {
    private enum Style {
        LINE,
        MARKED,
        POINTS,
        PUBLISHED,
        SLOPE
    }

    private record Series(String name, Style style, Curve curve) {}

    /** Okabe and Ito's colours, which colour-blind readers can tell apart, and some more. */
    private static final int[] COLOURS = {
        0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x882255, 0x999933, 0x332288, 0x999999
    };

    /** The marker changes when the colours run out. */
    private static final List<Marker> MARKERS =
            List.of(SeriesMarkers.CIRCLE, SeriesMarkers.TRIANGLE_UP, SeriesMarkers.SQUARE);

    private static final int LEFT = 66;
    private static final int BOTTOM = 36;

    private final String title;
    private final Axis x;
    private final Axis y;
    private final List<Series> series;
    private @Nullable XYChart own;

    private Chart(String title, Axis x, Axis y, List<Series> series) {
        this.title = title;
        this.x = x;
        this.y = y;
        this.series = series;
    }

    /** An empty chart with linear axes. */
    public static Chart linear(String xLabel, String yLabel) {
        return new Chart("", new Axis(xLabel, false), new Axis(yLabel, false), List.of());
    }

    /** An empty chart with logarithmic axes. Points that these cannot show are left out, and counted in the title. */
    public static Chart logLog(String xLabel, String yLabel) {
        return new Chart("", new Axis(xLabel, true), new Axis(yLabel, true), List.of());
    }

    /** An empty chart with a logarithmic y axis. */
    public static Chart semiLog(String xLabel, String yLabel) {
        return new Chart("", new Axis(xLabel, false), new Axis(yLabel, true), List.of());
    }

    /** With a title. */
    public Chart title(String text) {
        return new Chart(text, x, y, series);
    }

    /** With a plain line. */
    public Chart line(String name, Curve curve) {
        return with(name, Style.LINE, curve);
    }

    /** With a line that has a dot at each sample. */
    public Chart marked(String name, Curve curve) {
        return with(name, Style.MARKED, curve);
    }

    /** With dots. */
    public Chart points(String name, Curve curve) {
        return with(name, Style.POINTS, curve);
    }

    /** With reference values as open circles, in the colour of the curve of that name if there is one. */
    public Chart published(String name, Curve curve) {
        return with(name, Style.PUBLISHED, curve);
    }

    /** With a dashed line of this slope on logarithmic axes, under the end of the curve that it fits best. */
    public Chart slope(double exponent) {
        if (!x.log() || !y.log()) throw new EddyException("A reference slope needs Chart.logLog.");
        Optional<Curve> nearest = series.stream()
                .filter(s -> s.style != Style.SLOPE)
                .map(s -> visible(s.curve))
                .filter(c -> c.x().length > 1)
                .min(Comparator.comparingDouble(
                        c -> Math.rint(4 * Math.abs(lastSlope(c) - exponent)) + 1e-3 * Math.log(c.last())));
        if (nearest.isEmpty()) return this;
        Curve curve = nearest.get();
        double end = curve.x()[curve.x().length - 1];
        double[] ends = {Math.sqrt(curve.x()[0] * end), end};
        double[] values = Arrays.stream(ends)
                .map(v -> 0.4 * curve.last() * Math.pow(v / end, exponent))
                .toArray();
        return with("order " + Text.number(Math.abs(exponent), 3), Style.SLOPE, Curve.of(ends, values));
    }

    private static double lastSlope(Curve c) {
        int n = c.x().length;
        return Math.log(c.y()[n - 1] / c.y()[n - 2]) / Math.log(c.x()[n - 1] / c.x()[n - 2]);
    }

    private Chart with(String name, Style style, Curve curve) {
        return new Chart(
                title,
                x,
                y,
                Stream.concat(series.stream(), Stream.of(new Series(name, style, curve)))
                        .toList());
    }

    private Curve visible(Curve c) {
        return c.where(i -> x.shows(c.x(i)) && y.shows(c.y(i)));
    }

    /**
     * XChart's own object, from which this chart is drawn: edits to it show. A chart that is made from this one, as by {@link
     * #title}, starts without them.
     */
    public XYChart xchart() {
        if (own == null) own = build();
        return own;
    }

    private XYChart build() {
        XYChart chart = new XYChart(width(), height());
        List<String> names = series.stream()
                .filter(s -> s.style != Style.SLOPE)
                .map(Series::name)
                .distinct()
                .toList();
        int hidden = 0;
        int slopes = 0;
        for (Series s : series) {
            Curve curve = visible(s.curve);
            hidden += s.curve.x().length - curve.x().length;
            if (curve.x().length == 0) continue;
            boolean twin = s.style == Style.PUBLISHED
                    && series.stream().anyMatch(o -> o.style != s.style && o.name.equals(s.name));
            String key = twin ? "published" : s.name.isEmpty() ? " " : s.name;
            boolean repeated = chart.getSeriesMap().containsKey(key);
            XYSeries drawn =
                    chart.addSeries(repeated ? key + chart.getSeriesMap().size() : key, curve.x(), curve.y());
            Color colour =
                    s.style == Style.SLOPE ? Color.GRAY : new Color(COLOURS[names.indexOf(s.name) % COLOURS.length]);
            drawn.setShowInLegend(!repeated);
            drawn.setMarkerColor(colour);
            drawn.setLineColor(colour);
            drawn.setLineStyle(
                    switch (s.style) {
                        case LINE, MARKED -> new BasicStroke(1.6f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
                        case SLOPE ->
                            new BasicStroke(
                                    1.2f,
                                    BasicStroke.CAP_BUTT,
                                    BasicStroke.JOIN_ROUND,
                                    1,
                                    new float[] {slopes++ % 2 == 0 ? 7 : 2, 3},
                                    0);
                        case POINTS, PUBLISHED -> SeriesLines.NONE;
                    });
            drawn.setMarker(
                    s.style == Style.PUBLISHED
                            ? new Ring()
                            : s.style == Style.MARKED || s.style == Style.POINTS
                                    ? MARKERS.get(names.indexOf(s.name) / COLOURS.length % MARKERS.size())
                                    : SeriesMarkers.NONE);
        }
        if (chart.getSeriesMap().isEmpty())
            throw new EddyException("The chart has nothing to show"
                    + (hidden > 0
                            ? ": all its values are NaN, or not positive on a logarithmic axis. Try Chart.linear."
                            : ". Add a line."));
        chart.setTitle((title
                        + (hidden == 0
                                ? ""
                                : " (" + hidden + " not shown: NaN" + (x.log() || y.log() ? " or ≤ 0)" : ")")))
                .strip());
        chart.setXAxisTitle(x.label());
        chart.setYAxisTitle(y.label());
        style(chart.getStyler());
        return chart;
    }

    private void style(XYStyler styler) {
        Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
        styler.setLocale(Locale.ROOT);
        styler.setChartBackgroundColor(Color.WHITE);
        styler.setPlotGridLinesColor(new Color(0xE4E4E4));
        styler.setPlotGridLinesStroke(new BasicStroke(1));
        styler.setChartTitleFont(font.deriveFont(14f));
        styler.setAxisTitleFont(font.deriveFont(13f));
        styler.setAxisTickLabelsFont(font);
        styler.setLegendFont(font);
        styler.setLegendBorderColor(Color.WHITE);
        styler.setLegendPosition(Styler.LegendPosition.OutsideE);
        styler.setLegendVisible(hasLegend());
        styler.setMarkerSize(nameCount() > COLOURS.length ? 9 : 6);
        styler.setXAxisLogarithmic(x.log());
        styler.setYAxisLogarithmic(y.log());
    }

    private boolean hasLegend() {
        return series.size() > 1;
    }

    @Override
    int width() {
        return 480
                + (hasLegend()
                        ? 60
                                + 7
                                        * series.stream()
                                                .mapToInt(s -> Math.max(9, s.name.length()))
                                                .max()
                                                .orElse(0)
                        : 0);
    }

    @Override
    int height() {
        return Math.max(380, 80 + 24 * nameCount());
    }

    private int nameCount() {
        return (int) series.stream().map(Series::name).distinct().count();
    }

    @Override
    void paint(Graphics2D g) {
        // XChart labels a logarithmic axis at decades only, and can loop for ever on labels of one's own; so they are
        // drawn here.
        XYChart chart = xchart();
        XYStyler styler = chart.getStyler();
        Double[] asked = {styler.getXAxisMin(), styler.getXAxisMax(), styler.getYAxisMin(), styler.getYAxisMax()};
        double[] xs = x.range(values(Curve::x));
        double[] ys = y.range(values(Curve::y));
        for (int end = 0; end < 2; end++) {
            if (asked[end] != null) xs[end] = asked[end];
            if (asked[2 + end] != null) ys[end] = asked[2 + end];
        }
        styler.setAxisTicksVisible(false).setAxisTitlesVisible(false).setPlotGridLinesVisible(false);
        chart.getStyler()
                .setXAxisMin(xs[0])
                .setXAxisMax(xs[1])
                .setYAxisMin(ys[0])
                .setYAxisMax(ys[1])
                .setPlotContentSize(1);
        Graphics2D inner = (Graphics2D) g.create();
        inner.translate(LEFT, 0);
        chart.paint(inner, width() - LEFT, height() - BOTTOM);
        inner.dispose();
        x.paint(
                g,
                xs,
                v -> LEFT + chart.getScreenXFromChart(v),
                chart.getScreenYFromChart(ys[0]),
                chart.getScreenYFromChart(ys[1]),
                false);
        y.paint(
                g,
                ys,
                chart::getScreenYFromChart,
                LEFT + chart.getScreenXFromChart(xs[0]),
                LEFT + chart.getScreenXFromChart(xs[1]),
                true);
        styler.setAxisTicksVisible(true).setAxisTitlesVisible(true).setPlotGridLinesVisible(true);
        styler.setXAxisMin(asked[0]).setXAxisMax(asked[1]).setYAxisMin(asked[2]).setYAxisMax(asked[3]);
    }

    private DoubleStream values(Function<Curve, double[]> axis) {
        return series.stream().flatMapToDouble(s -> Arrays.stream(axis.apply(visible(s.curve))));
    }

    private static final class Ring extends Marker {
        @Override
        public void paint(Graphics2D g, double centreX, double centreY, int size) {
            g.setStroke(new BasicStroke(1.2f));
            g.draw(new Ellipse2D.Double(centreX - 5.5, centreY - 5.5, 11, 11));
        }
    }
}
