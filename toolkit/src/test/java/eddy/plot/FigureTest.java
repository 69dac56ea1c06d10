package eddy.plot;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FigureTest {
    private static final Chart CHART = Chart.logLog("n", "error")
            .marked("a <&> b", Curve.of(new double[] {1, 2, 4, 8}, new double[] {1, 0, Double.NaN, 0.1}))
            .slope(-1);

    @Test
    void savesInEachFormat(@TempDir Path folder) throws Exception {
        Figure figure = Figure.row(
                CHART,
                Picture.of(0, 0, 1, 1)
                        .contours((x, y) -> x * y)
                        .streamlines((x, y) -> -y, (x, y) -> x)
                        .title("<script>"));
        for (String format : List.of("png", "svg", "pdf"))
            figure.save(folder.resolve("new/f." + format).toString());
        assertEquals(
                2 * figure.width(),
                ImageIO.read(folder.resolve("new/f.png").toFile()).getWidth());
        DocumentBuilderFactory xml = DocumentBuilderFactory.newInstance();
        xml.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        var svg = xml.newDocumentBuilder().parse(folder.resolve("new/f.svg").toFile());
        assertEquals(0, svg.getElementsByTagName("script").getLength());
        assertEquals(1, svg.getElementsByTagName("image").getLength());
        assertTrue(Files.readString(folder.resolve("new/f.pdf"), StandardCharsets.ISO_8859_1)
                .startsWith("%PDF"));
        assertRefused(".png, .svg or .pdf", () -> figure.save("f.jpg"));
    }

    @Test
    void anAnimationKeepsItsFramesAndColours() throws IOException {
        List<Picture> frames = Stream.of(0.0, 0.5)
                .map(t -> Picture.of(0, 0, 1, 1).contours((x, y) -> x + t).range(0, 2))
                .toList();
        var reader = ImageIO.getImageReadersByFormatName("gif").next();
        reader.setInput(ImageIO.createImageInputStream(
                new java.io.ByteArrayInputStream(Animation.of(frames).gif())));
        assertEquals(2, reader.getNumImages(true));
        for (int shift = 0; shift < 24; shift += 8)
            assertEquals(
                    frames.get(1).image().getRGB(200, 200) >> shift & 255,
                    reader.read(1).getRGB(200, 200) >> shift & 255,
                    4);
    }

    @Test
    void anEditOfXChartsObjectShows() {
        Chart chart = Curve.of(x -> x, 0, 1, 5).plot();
        byte[] before = chart.png();
        chart.xchart().getStyler().setYAxisMax(5.0);
        assertNotEquals(-1, java.util.Arrays.mismatch(before, chart.png()));
        assertEquals(5, chart.xchart().getStyler().getYAxisMax());
    }

    @Test
    void whatALogarithmicAxisCannotShowIsCounted() {
        assertTrue(CHART.xchart().getTitle().contains("2 not shown"));
        assertRefused(
                "not positive",
                () -> Chart.logLog("x", "y")
                        .line("zero", Curve.of(new double[] {1}, new double[] {0}))
                        .png());
    }

    @Property(tries = 25, seed = "1")
    void anyRangeCanBeDrawn(
            @ForAll @IntRange(min = -30, max = 30) int size,
            @ForAll @IntRange(min = -17, max = 12) int spread,
            @ForAll boolean log) {
        double[] values = {Math.pow(10, size), Math.pow(10, size) * (1 + Math.pow(10, spread))};
        Chart chart = (log ? Chart.logLog("x", "y") : Chart.linear("x", "y")).marked("c", Curve.of(values, values));
        assertEquals(
                chart.width(),
                assertTimeoutPreemptively(Duration.ofMinutes(2), () -> chart.image())
                        .getWidth());
    }

    @Test
    void picturesHaveEqualAxesAndLeaveHolesWhite() {
        View view = View.of(0, 0, 3, 1);
        assertEquals(3, (double) view.width() / view.height(), 0.02);
        BufferedImage image = Picture.of(0, 0, 1, 1)
                .contours((x, y) -> x < 0.5 ? Double.NaN : y)
                .image();
        assertEquals(0xFFFFFF, image.getRGB(150, 200) & 0xFFFFFF);
        assertNotEquals(image.getRGB(330, 60), image.getRGB(330, 340));
    }
}
