package eddy.plot;

import eddy.core.EddyException;
import eddy.core.internal.Internal;
import eddy.core.internal.Text;
import eddy.plot.Series.Style;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;

/**
 * Curves on linear or logarithmic axes. Each call returns a new chart; curves with one name share a colour. Labels
 * and names may have subscripts and Greek letters: "$C_D$", "$\Delta t$".
 */
public final class Chart extends Figure {
    private static final String SLOPE_NAME = "order ";

    private Axis x;
    private Axis y;
    private String title = "";
    private List<Series> series = List.of();
    private List<Consumer<XYChart>> edits = List.of();
    private @Nullable Size size;
    private int mostWidth = Integer.MAX_VALUE;
    /** In a row with one legend, the series of all its charts. */
    private List<Series> shared = List.of();

    private @Nullable XYChart own;

    private Chart(Axis x, Axis y) {
        this.x = x;
        this.y = y;
    }

    private Chart changed(Consumer<Chart> change) {
        Chart copy = new Chart(x, y);
        copy.title = title;
        copy.series = series;
        copy.edits = edits;
        copy.size = size;
        copy.shared = shared;
        change.accept(copy);
        return copy;
    }

    /** An empty chart with linear axes. */
    public static Chart linear(String xLabel, String yLabel) {
        return new Chart(new Axis(xLabel, false), new Axis(yLabel, false));
    }

    /** An empty chart with logarithmic axes. Points that these cannot show are left out, and counted in the title. */
    public static Chart logLog(String xLabel, String yLabel) {
        return new Chart(new Axis(xLabel, true), new Axis(yLabel, true));
    }

    /** An empty chart with a logarithmic y axis. */
    public static Chart semiLog(String xLabel, String yLabel) {
        return new Chart(new Axis(xLabel, false), new Axis(yLabel, true));
    }

    /** With a title. */
    public Chart title(String text) {
        return changed(c -> c.title = text);
    }

    /** With other labels on the axes. */
    public Chart labels(String xLabel, String yLabel) {
        return changed(c -> {
            c.x = new Axis(xLabel, x.log(), x.low(), x.high(), x.reversed());
            c.y = new Axis(yLabel, y.log(), y.low(), y.high(), y.reversed());
        });
    }

    /** With the x axis from one value to another; reversed if the first is the larger. */
    public Chart xRange(double from, double to) {
        return changed(c -> c.x = x.between(from, to));
    }

    /** With the y axis from one value to another; reversed if the first is the larger. */
    public Chart yRange(double from, double to) {
        return changed(c -> c.y = y.between(from, to));
    }

    /** With x falling to the right, as for a cell size that is refined. */
    public Chart reverseX() {
        return changed(c -> c.x = x.flipped());
    }

    /** With y falling upwards, as for a pressure coefficient. */
    public Chart reverseY() {
        return changed(c -> c.y = y.flipped());
    }

    /** Of this size in pixels, labels and legend included; 96 pixels are an inch in PDF and SVG. */
    public Chart size(int width, int height) {
        return changed(c -> c.size = Size.checked(width, height));
    }

    /**
     * With an edit of XChart's own object, such as of its styler or a series. Charts that are made from this one keep
     * it.
     */
    public Chart styled(Consumer<XYChart> edit) {
        return changed(
                c -> c.edits = Stream.concat(edits.stream(), Stream.of(edit)).toList());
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

    /**
     * With a cross at the end of a curve that should have gone on; if it has no points, with its name in the legend.
     */
    @Internal
    public Chart cutShort(String name, Curve curve) {
        Curve shown = visible(curve);
        return with(name, Style.CUT_SHORT, shown.where(i -> i == shown.count() - 1));
    }

    /** With a dashed line of this slope on logarithmic axes, under the end of the curve that it fits best. */
    public Chart slope(double exponent) {
        if (!x.log() || !y.log()) throw new EddyException("A reference slope needs Chart.logLog.");
        Optional<Curve> nearest = series.stream()
                .filter(s -> s.style() != Style.SLOPE)
                .map(s -> visible(s.curve()))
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
        return with(SLOPE_NAME + Text.number(Math.abs(exponent), 3), Style.SLOPE, Curve.of(ends, values));
    }

    private static double lastSlope(Curve c) {
        int n = c.x().length;
        return Math.log(c.y()[n - 1] / c.y()[n - 2]) / Math.log(c.x()[n - 1] / c.x()[n - 2]);
    }

    private Chart with(String name, Style style, Curve curve) {
        return changed(c -> c.series = Stream.concat(series.stream(), Stream.of(new Series(name, style, curve)))
                .toList());
    }

    private Curve visible(Curve c) {
        return c.where(i -> x.shows(c.x(i)) && y.shows(c.y(i)));
    }

    /**
     * XChart's own object, from which this chart is drawn: edits to it show. A chart that is made from this one, as by
     * {@link #title}, starts without them; {@link #styled} makes an edit that stays.
     */
    public XYChart xchart() {
        if (own == null) own = build();
        return own;
    }

    private XYChart build() {
        Drawn chart = new Drawn();
        int hidden = 0;
        for (Series s : series) {
            Curve curve = visible(s.curve());
            boolean line = s.style() == Style.LINE && curve.count() > 0;
            hidden += s.curve().count()
                    - curve.count()
                    - (line ? s.curve().where(s.curve()::isGap).count() : 0);
            if (curve.count() > 0 || s.style() == Style.CUT_SHORT) add(chart, s, line ? broken(s.curve()) : curve);
        }
        if (chart.getSeriesMap().isEmpty())
            throw new EddyException("The chart has nothing to show"
                    + (hidden > 0
                            ? ": all its values are NaN, or not positive on a logarithmic axis. Try Chart.linear."
                            : ". Add a line."));
        String note = " (" + hidden + " not shown: NaN" + (x.log() || y.log() ? " or ≤ 0)" : ")");
        chart.setTitle((title + (hidden == 0 ? "" : note)).strip());
        chart.setXAxisTitle(x.label());
        chart.setYAxisTitle(y.label());
        style(chart.getStyler());
        edits.forEach(edit -> edit.accept(chart));
        chart.resize(layout(chart).size());
        return chart;
    }

    /** The curve with NaN for the values that cannot be shown; XChart breaks a line there. */
    private Curve broken(Curve c) {
        return c.where(i -> x.shows(c.x(i))).map(value -> y.shows(value) ? value : Double.NaN);
    }

    private void add(XYChart chart, Series s, Curve curve) {
        boolean twin =
                series.stream().anyMatch(o -> o.style() != s.style() && o.name().equals(s.name()));
        String key =
                twin && s.style() == Style.PUBLISHED ? "published" : s.name().isEmpty() ? " " : s.name();
        boolean repeated = chart.getSeriesMap().containsKey(key);
        while (chart.getSeriesMap().containsKey(key))
            key += chart.getSeriesMap().size();
        // XChart takes no empty series, and draws nothing for NaN.
        XYSeries drawn = curve.count() > 0
                ? chart.addSeries(key, curve.x(), curve.y())
                : chart.addSeries(key, new double[] {1}, new double[] {Double.NaN});
        drawn.setShowInLegend(!repeated);
        s.dress(drawn, shared.isEmpty() ? series : shared);
    }

    private void style(XYStyler styler) {
        styler.setLocale(Locale.ROOT);
        styler.setChartBackgroundColor(Color.WHITE);
        styler.setPlotGridLinesColor(new Color(0xE4E4E4));
        styler.setPlotGridLinesStroke(new BasicStroke(1));
        styler.setChartTitleFont(Fonts.of(14));
        styler.setAxisTitleFont(Fonts.of(13));
        styler.setAxisTickLabelsFont(Fonts.of(12));
        styler.setLegendFont(Fonts.of(12));
        styler.setLegendBorderColor(Color.WHITE);
        styler.setLegendPosition(Styler.LegendPosition.OutsideE);
        styler.setLegendVisible(hasLegend() && shared.isEmpty());
        styler.setMarkerSize(Series.markerSize(shared.isEmpty() ? series : shared));
        styler.setXAxisLogarithmic(x.log()).setXAxisMin(x.low()).setXAxisMax(x.high());
        styler.setYAxisLogarithmic(y.log()).setYAxisMin(y.low()).setYAxisMax(y.high());
    }

    private boolean hasLegend() {
        return series.size() > 1 || series.stream().anyMatch(s -> s.style() == Style.CUT_SHORT);
    }

    /**
     * The series of all the charts, slopes last, if each has a name in common with the first that has a legend; else none. A
     * chart that was edited through XChart needs its own legend, which shows the edits.
     */
    static List<Series> sharedSeries(List<Chart> charts) {
        List<String> first = charts.stream()
                .filter(Chart::hasLegend)
                .findFirst()
                .map(c -> Series.names(c.series, false))
                .orElse(List.of());
        boolean alike = charts.stream()
                .allMatch(c -> c.own == null
                        && c.edits.isEmpty()
                        && !Collections.disjoint(first, Series.names(c.series, false)));
        if (charts.size() < 2 || !alike) return List.of();
        return charts.stream()
                .flatMap(c -> c.series.stream().map(s -> new Series(s.name(), s.style(), c.visible(s.curve()))))
                .sorted(Comparator.comparing(s -> s.style() == Style.SLOPE))
                .toList();
    }

    Chart sharing(List<Series> all) {
        return changed(c -> c.shared = all);
    }

    static Legend legendOf(List<Series> all) {
        return Legend.of(linear("", "").changed(c -> c.series = all).build());
    }

    private ChartLayout layout(XYChart chart) {
        return new ChartLayout(chart, x.reversed(), y.reversed(), size, mostWidth);
    }

    ChartLayout layout() {
        return layout(own != null ? own : build());
    }

    @Override
    Figure fitted(int width) {
        return changed(c -> {
            c.mostWidth = width;
            c.own = own;
        });
    }

    @Override
    int width() {
        return layout().size().width();
    }

    @Override
    int height() {
        return layout().size().height();
    }

    @Override
    void paint(Graphics2D g, int detail) {
        ChartLayout layout = layout();
        layout.paint(g);
        for (Series s : series)
            if (s.style() == Style.SLOPE)
                layout.labelSlope(g, s.curve(), s.name().substring(SLOPE_NAME.length()));
    }

    /** An XYChart whose size can be set. */
    static final class Drawn extends XYChart {
        Drawn() {
            super(1, 1);
        }

        void resize(Size size) {
            setWidth(size.width());
            setHeight(size.height());
        }
    }
}
