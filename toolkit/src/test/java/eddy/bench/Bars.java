package eddy.bench;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.style.Styler;
import tech.tablesaw.api.Table;

/** Draws the times of results.csv, in the folder that it is given, as results.png. */
public final class Bars {
    private Bars() {}

    public static void main(String[] args) throws IOException {
        Table all = Table.read().csv(Path.of(args[0], "results.csv").toString());
        Table timed = all.where(all.numberColumn("seconds").isNotMissing());
        List<org.knowm.xchart.internal.chartpart.Chart<?, ?>> charts = new ArrayList<>();
        for (String name : new LinkedHashSet<>(timed.stringColumn("case").asList())) {
            Table rows = timed.where(timed.stringColumn("case").isEqualTo(name));
            CategoryChart chart = new CategoryChart(420, 260);
            chart.setTitle(name);
            chart.setYAxisTitle("seconds");
            chart.getStyler().setLegendPosition(Styler.LegendPosition.OutsideE).setChartBackgroundColor(Color.WHITE);
            chart.getStyler().setXAxisTicksVisible(false).setYAxisMin(0.0);
            for (int r = 0; r < rows.rowCount(); r++)
                chart.addSeries(
                        rows.getString(r, "side"),
                        List.of(name),
                        List.of(rows.numberColumn("seconds").getDouble(r)));
            charts.add(chart);
        }
        BufferedImage sheet = new BufferedImage(3 * 420, (charts.size() + 2) / 3 * 260, BufferedImage.TYPE_INT_RGB);
        Graphics2D g = sheet.createGraphics();
        g.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
        for (int i = 0; i < charts.size(); i++)
            g.drawImage(BitmapEncoder.getBufferedImage(charts.get(i)), i % 3 * 420, i / 3 * 260, null);
        javax.imageio.ImageIO.write(
                sheet, "png", Path.of(args[0], "results.png").toFile());
    }
}
