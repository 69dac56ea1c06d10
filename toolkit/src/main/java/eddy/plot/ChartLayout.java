package eddy.plot;

import eddy.plot.Axis.Span;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;

/**
 * Draws an XYChart as its styler says. XChart draws the series, and the axes and the text are drawn here: XChart
 * labels a logarithmic axis at decades only, can loop for ever on labels of one's own, and has no subscripts and no
 * reversed axes.
 */
final class ChartLayout {
    private static final Size USUAL = new Size(480, 380);
    private static final int RIGHT = 16;
    /** A narrower chart has its legend below it. */
    private static final int LEAST_BESIDE_LEGEND = 380;

    private final XYChart chart;
    private final XYStyler styler;
    private final Span x;
    private final Span y;
    private final Font tickFont;
    private final Font axisFont;
    private final Legend legend;
    private final boolean legendBelow;
    private final Title title;
    private final Size size;
    private final Rectangle plot;
    private final Ticks xTicks;
    private final Ticks yTicks;

    /** Of a size that was asked for, or else no wider than {@code mostWidth}. */
    ChartLayout(XYChart chart, boolean reverseX, boolean reverseY, @Nullable Size asked, int mostWidth) {
        this.chart = chart;
        styler = chart.getStyler();
        tickFont = styler.getAxisTickLabelsFont();
        axisFont = styler.getAxisTitleFont();
        Axis across = new Axis(
                chart.getXAxisTitle(),
                styler.isXAxisLogarithmic(),
                styler.getXAxisMin(),
                styler.getXAxisMax(),
                reverseX);
        Axis up = new Axis(
                chart.getYAxisTitle(),
                styler.isYAxisLogarithmic(),
                styler.getYAxisMin(),
                styler.getYAxisMax(),
                reverseY);
        List<XYSeries> series = chart.getSeriesMap().values().stream()
                .filter(XYSeries::isEnabled)
                .toList();
        // XChart applies a line's width only when it is next given its style.
        for (XYSeries s : series)
            if (s.getLineWidth() > 0 && s.getLineStyle() != null && !SeriesLines.NONE.equals(s.getLineStyle()))
                s.setLineStyle(s.getLineStyle());
        x = across.span(series.stream()
                .flatMapToDouble(s -> IntStream.range(0, s.getXData().length)
                        .filter(i -> up.shows(s.getYData()[i]))
                        .mapToDouble(i -> s.getXData()[i])));
        y = up.span(series.stream()
                .flatMapToDouble(s -> IntStream.range(0, s.getXData().length)
                        .filter(i -> across.covers(s.getXData()[i]))
                        .mapToObj(i -> withErrorBar(s, i))
                        .flatMapToDouble(Arrays::stream)));

        Legend column = Legend.of(chart);
        LegendPosition position = styler.getLegendPosition();
        int beside = position == LegendPosition.OutsideE ? column.width() : 0;
        int width = asked != null ? asked.width() : Math.min(mostWidth, USUAL.width() + beside);
        legendBelow = position == LegendPosition.OutsideS || (beside > 0 && width - beside < LEAST_BESIDE_LEGEND);
        legend = legendBelow ? column.across(width) : column;
        if (legendBelow) beside = 0;
        int below = legendBelow ? legend.height() : 0;
        title = Title.of(
                styler.isChartTitleVisible() ? chart.getTitle() : "", styler.getChartTitleFont(), width - beside);
        int usualHeight = Math.min(USUAL.height(), (int) (0.9 * width));
        size = new Size(
                width,
                asked != null ? asked.height() : Math.max(usualHeight + below, legendBelow ? 0 : legend.height() + 40));

        int bottom = below + (int) (1.7 * tickFont.getSize2D() + 1.9 * axisFont.getSize2D());
        int height = Math.max(20, size.height() - title.height() - bottom);
        yTicks = patterned(
                Ticks.of(y.low(), y.high(), up.log(), Math.min(7, height / 35)), styler.getYAxisDecimalPattern());
        int left = 8 + yTicks.width(tickFont) + (int) (1.8 * axisFont.getSize2D());
        plot = new Rectangle(left, title.height(), Math.max(20, width - left - RIGHT - beside), height);
        xTicks = patterned(
                Ticks.across(x.low(), x.high(), across.log(), tickFont, plot.width), styler.getXAxisDecimalPattern());
    }

    private static double[] withErrorBar(XYSeries series, int i) {
        double bar = series.getExtraValues() == null ? 0 : series.getExtraValues()[i];
        return new double[] {series.getYData()[i] - bar, series.getYData()[i] + bar};
    }

    private Ticks patterned(Ticks ticks, @Nullable String own) {
        String pattern = own != null ? own : styler.getDecimalPattern();
        if (pattern == null) return ticks;
        return Ticks.at(
                ticks.values(), new DecimalFormat(pattern, new DecimalFormatSymbols(styler.getLocale()))::format);
    }

    Size size() {
        return size;
    }

    double column(double value) {
        return plot.x + plot.width * x.place(value);
    }

    double row(double value) {
        return plot.y + plot.height * (1 - y.place(value));
    }

    void paint(Graphics2D g) {
        g.setColor(styler.getChartBackgroundColor());
        g.fillRect(0, 0, size.width(), size.height());
        g.setColor(styler.getPlotBackgroundColor());
        g.fill(plot);
        paintGrid(g);
        paintSeries(g);
        g.setColor(styler.getPlotBorderColor());
        g.setStroke(new BasicStroke(1));
        if (styler.isPlotBorderVisible()) g.draw(plot);
        paintAxes(g);
        title.paint(g, plot.getCenterX());
        paintLegend(g);
    }

    private void paintGrid(Graphics2D g) {
        g.setColor(styler.getPlotGridLinesColor());
        g.setStroke(styler.getPlotGridLinesStroke());
        if (styler.isPlotGridVerticalLinesVisible())
            for (double tick : xTicks.values())
                g.draw(new Line2D.Double(column(tick), plot.y, column(tick), plot.getMaxY()));
        if (styler.isPlotGridHorizontalLinesVisible())
            for (double tick : yTicks.values()) g.draw(new Line2D.Double(plot.x, row(tick), plot.getMaxX(), row(tick)));
    }

    private void paintAxes(Graphics2D g) {
        float em = tickFont.getSize2D();
        g.setColor(styler.getAxisTickLabelsColor());
        for (int i = 0; styler.isXAxisTicksVisible() && i < xTicks.values().length; i++) {
            Label label = xTicks.labels().get(i);
            double at = Math.min(column(xTicks.values()[i]), size.width() - label.width(tickFont) / 2);
            label.paint(g, tickFont, at, plot.getMaxY() + 1.45 * em, 0.5);
        }
        for (int i = 0; styler.isYAxisTicksVisible() && i < yTicks.values().length; i++)
            yTicks.labels().get(i).paint(g, tickFont, plot.x - 5, row(yTicks.values()[i]) + 0.35 * em, 1);
        g.setColor(styler.getChartFontColor());
        double baseline = plot.getMaxY() + 1.7 * em + 1.3 * axisFont.getSize2D();
        if (styler.isXAxisTitleVisible())
            Label.of(x.axis().label()).paint(g, axisFont, plot.getCenterX(), baseline, 0.5);
        if (styler.isYAxisTitleVisible())
            Label.of(y.axis().label()).paintUpright(g, axisFont, 1.2 * axisFont.getSize2D(), plot.getCenterY());
    }

    private void paintLegend(Graphics2D g) {
        String position = styler.getLegendPosition().name();
        if (legendBelow) {
            legend.paint(g, (size.width() - legend.width()) / 2.0, size.height() - legend.height());
        } else if (position.startsWith("Outside")) {
            legend.paint(
                    g, size.width() - legend.width() - 6, Math.max(plot.y, plot.getCenterY() - legend.height() / 2.0));
        } else if (legend.width() > 0) {
            // The names end in a point of the compass, as InsideNW does.
            double across = position.endsWith("W") ? 0 : position.endsWith("E") ? 1 : 0.5;
            int left = plot.x + 4 + (int) (across * (plot.width - 8 - legend.width()));
            int top = plot.y + (position.startsWith("InsideN") ? 4 : plot.height - 4 - legend.height());
            g.setColor(styler.getLegendBackgroundColor());
            g.fillRect(left, top, legend.width(), legend.height());
            legend.paint(g, left, top);
        }
    }

    /** Has XChart fill the plot's rectangle with the series alone, and leaves its styler as it was. */
    private void paintSeries(Graphics2D g) {
        List<Runnable> undo = new ArrayList<>();
        Color clear = new Color(0, true);
        Size before = new Size(chart.getWidth(), chart.getHeight());
        set(undo, styler::setXAxisMin, styler.getXAxisMin(), x.low());
        set(undo, styler::setXAxisMax, styler.getXAxisMax(), x.high());
        set(undo, styler::setYAxisMin, styler.getYAxisMin(), y.low());
        set(undo, styler::setYAxisMax, styler.getYAxisMax(), y.high());
        set(undo, styler::setXAxisTicksVisible, styler.isXAxisTicksVisible(), false);
        set(undo, styler::setYAxisTicksVisible, styler.isYAxisTicksVisible(), false);
        set(undo, styler::setXAxisTitleVisible, styler.isXAxisTitleVisible(), false);
        set(undo, styler::setYAxisTitleVisible, styler.isYAxisTitleVisible(), false);
        set(undo, styler::setPlotGridVerticalLinesVisible, styler.isPlotGridVerticalLinesVisible(), false);
        set(undo, styler::setPlotGridHorizontalLinesVisible, styler.isPlotGridHorizontalLinesVisible(), false);
        set(undo, styler::setPlotTicksMarksVisible, styler.isPlotTicksMarksVisible(), false);
        set(undo, styler::setPlotBorderVisible, styler.isPlotBorderVisible(), false);
        set(undo, styler::setChartTitleVisible, styler.isChartTitleVisible(), false);
        set(undo, styler::setLegendVisible, styler.isLegendVisible(), false);
        set(undo, styler::setChartBackgroundColor, styler.getChartBackgroundColor(), clear);
        set(undo, styler::setPlotBackgroundColor, styler.getPlotBackgroundColor(), clear);
        set(undo, styler::setChartPadding, styler.getChartPadding(), 0);
        set(undo, styler::setPlotMargin, styler.getPlotMargin(), 0);
        set(undo, styler::setPlotContentSize, styler.getPlotContentSize(), 1.0);
        Graphics2D inner = (Graphics2D) g.create();
        try {
            boolean flipX = x.axis().reversed();
            boolean flipY = y.axis().reversed();
            inner.translate(flipX ? plot.getMaxX() : plot.x, flipY ? plot.getMaxY() : plot.y);
            inner.scale(flipX ? -1 : 1, flipY ? -1 : 1);
            chart.paint(inner, plot.width, plot.height);
        } finally {
            Figure.leave(inner, g);
            undo.forEach(Runnable::run);
            restoreSize(before);
        }
    }

    /** XChart keeps the size of its last drawing, and has no other way to set it. */
    private void restoreSize(Size before) {
        if (chart instanceof Chart.Drawn own) own.resize(before);
    }

    private static <T extends @Nullable Object> void set(List<Runnable> undo, Consumer<T> setter, T old, T value) {
        setter.accept(value);
        undo.add(() -> setter.accept(old));
    }

    /** Writes a slope's order under the middle of its line. */
    void labelSlope(Graphics2D g, Curve line, String text) {
        double column = (column(line.x(0)) + column(line.x(1))) / 2;
        double row = (row(line.y(0)) + row(line.y(1))) / 2;
        boolean falls = (column(line.x(1)) - column(line.x(0))) * (row(line.y(1)) - row(line.y(0))) > 0;
        g.setColor(new Color(0x555555));
        if (plot.contains(column, row + 15))
            Label.of(text).paint(g, tickFont, column + (falls ? -3 : 3), row + 15, falls ? 1 : 0);
    }
}
