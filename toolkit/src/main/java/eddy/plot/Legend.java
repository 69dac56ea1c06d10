package eddy.plot;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.lines.SeriesLines;

/**
 * The names of a chart's series beside samples of their lines. XChart's own legend has no subscripts, and serves
 * one chart.
 */
record Legend(List<XYSeries> entries, Font font, int markerSize, int columns) {
    private static final int SAMPLE = 30;
    private static final int GAP = 7;

    /** In one column. */
    static Legend of(XYChart chart) {
        List<XYSeries> entries = chart.getSeriesMap().values().stream()
                .filter(s -> chart.getStyler().isLegendVisible() && s.isShowInLegend() && s.isEnabled())
                .toList();
        return new Legend(
                entries, chart.getStyler().getLegendFont(), chart.getStyler().getMarkerSize(), 1);
    }

    /** In as many columns as fit a width. */
    Legend across(int width) {
        int most = Math.max(1, Math.min(entries.size(), width / columnWidth()));
        int rows = Math.max(1, (entries.size() + most - 1) / most);
        return new Legend(entries, font, markerSize, Math.max(1, (entries.size() + rows - 1) / rows));
    }

    private int columnWidth() {
        double text = entries.stream()
                .mapToDouble(s -> Label.of(s.getLabel()).width(font))
                .max()
                .orElse(0);
        return SAMPLE + 3 * GAP + (int) Math.ceil(text);
    }

    private int rowHeight() {
        return Math.round(1.65f * font.getSize2D());
    }

    int width() {
        return entries.isEmpty() ? 0 : columns * columnWidth();
    }

    int height() {
        return (entries.size() + columns - 1) / columns * rowHeight();
    }

    void paint(Graphics2D g, double left, double top) {
        int columnWidth = columnWidth();
        for (int i = 0; i < entries.size(); i++) {
            XYSeries series = entries.get(i);
            int row = i / columns;
            double x = left + GAP + i % columns * columnWidth;
            double y = top + (row + 0.5) * rowHeight();
            if (!SeriesLines.NONE.equals(series.getLineStyle())
                    && series.getXYSeriesRenderStyle() != XYSeries.XYSeriesRenderStyle.Scatter) {
                g.setColor(series.getLineColor());
                g.setStroke(series.getLineStyle());
                g.draw(new Line2D.Double(x, y, x + SAMPLE, y));
            }
            g.setColor(series.getMarkerColor());
            series.getMarker().paint(g, x + SAMPLE / 2.0, y, markerSize);
            g.setColor(Color.BLACK);
            Label.of(series.getLabel()).paint(g, font, x + SAMPLE + GAP, y + 0.35 * font.getSize2D(), 0);
        }
    }
}
