package eddy.plot;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class StyleTest {
    private static final int FIRST_COLOUR = 0x0072B2;
    private static final int SECOND_COLOUR = 0xD55E00;

    private static long count(Figure figure, int rgb) {
        BufferedImage image = figure.image();
        return Arrays.stream(image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
                .filter(pixel -> (pixel & 0xFFFFFF) == rgb)
                .count();
    }

    private static Curve point(double x, double y) {
        return Curve.of(new double[] {x}, new double[] {y});
    }

    @Property(tries = 8, seed = "1")
    void aPointIsDrawnWhereTheAxesSay(
            @ForAll boolean log, @ForAll boolean reversed, @ForAll @IntRange(min = 150, max = 600) int width) {
        Chart plain = (log ? Chart.logLog("x", "y") : Chart.linear("x", "y")).points("p", point(2, 30));
        Chart chart = (reversed ? plain.xRange(10, 1).reverseY() : plain.xRange(1, 10))
                .yRange(10, 100)
                .size(width, 200);
        ChartLayout layout = chart.layout();
        BufferedImage image = chart.image();
        assertEquals(width, image.getWidth());
        assertEquals(FIRST_COLOUR, image.getRGB((int) layout.column(2), (int) layout.row(30)) & 0xFFFFFF);
        assertEquals(reversed, layout.column(2) > layout.column(9));
        assertEquals(reversed, layout.row(30) < layout.row(90));
    }

    @Test
    void aStyleOutlivesLaterCallsAndLeavesTheFirstChartAlone() {
        Chart plain = Chart.linear("x", "y").points("p", point(1, 1));
        Chart styled = plain.styled(c -> c.getStyler().setPlotBackgroundColor(Color.YELLOW));
        assertTrue(count(styled.title("later"), 0xFFFF00) > 50_000);
        assertEquals(0, count(plain, 0xFFFF00));
        plain.xchart().getStyler().setPlotBackgroundColor(Color.YELLOW);
        assertTrue(count(Figure.row(plain, plain, plain), 0xFFFF00) > 50_000);
        Chart thin = Curve.of(x -> x, 0, 1, 2).plot();
        Chart thick = thin.styled(c -> c.getSeriesMap().get("y").setLineWidth(6));
        assertTrue(count(thick, FIRST_COLOUR) > 1000 + count(thin, FIRST_COLOUR));
        assertRefused("positive", () -> Chart.logLog("x", "y").yRange(0, 1));
        assertRefused("96 pixels", () -> plain.size(8, 6));
    }

    @Test
    void aRowFitsThePageAndGivesANameOneColour() {
        Chart first = Chart.linear("x", "y").points("a", point(1, 1)).points("b", point(2, 2));
        Chart second = Chart.linear("x", "y").points("b", point(1, 1)).points("a", point(2, 2));
        assertTrue(Figure.row(first, second, formula("x").plot()).width() <= Grid.PAGE);
        List<Series> shared = Chart.sharedSeries(List.of(first, second));
        var drawn = second.sharing(shared).xchart();
        assertEquals(new Color(SECOND_COLOUR), drawn.getSeriesMap().get("b").getMarkerColor());
        assertFalse(drawn.getStyler().isLegendVisible());
        assertEquals(2, Chart.legendOf(shared).entries().size());
        Chart other = Chart.linear("x", "y").points("c", point(1, 1));
        assertEquals(List.of(), Chart.sharedSeries(List.of(other, first, second)));
    }

    @Test
    void labelsHaveScriptsAndSignsButLeaveNamesAlone() {
        assertEquals(
                "Δt C<sub>D</sub> (m<sup>−2</sup>)",
                Label.of("$\\Delta t$ $C_D$ (m^{-2})").html());
        assertEquals("θ = 1", Label.of("$\\theta = 1$").html());
        for (String text : List.of("k_max", "x^2", "$5 or $6", "C:\\nu", "a_{b"))
            assertEquals(
                    text, Label.of(text).runs().stream().map(Label.Run::text).collect(Collectors.joining()));
        assertEquals("&lt;b&gt;", Label.of("<b>").html());
    }

    @Test
    void coloursFollowLevelsAndLogarithms() {
        ColourScale bands = Colouring.USUAL
                .map(Color.RED, Color.BLUE)
                .levels(new double[] {10, 0, 1})
                .scale(DoubleStream.empty())
                .orElseThrow();
        assertEquals(List.of(0xFF0000, 0xFF0000, 0x0000FF), List.of(bands.rgb(-5), bands.rgb(0.9), bands.rgb(1.1)));
        ColourScale log = Colouring.USUAL
                .logarithmic()
                .levels(4)
                .scale(DoubleStream.of(-1, 1e-4, 1))
                .orElseThrow();
        assertEquals(1e-2, log.edges()[2], 1e-15);
        assertNotEquals(log.rgb(1e-4), log.rgb(0));
        assertRefused("positive", () -> formula("-1 - x").plot().logarithmic().png());
        assertRefused("\"viridis\"", () -> formula("x").plot().colours("jet"));
    }

    @Test
    void isolinesLieOnTheirLevel() {
        var circle = new Isolines(new Layer.Fill(Math::hypot), new double[0]).trace(View.of(-1, -1, 1, 1), 0.5);
        double length = 0;
        for (double[] piece : circle) {
            assertEquals(0.5, Math.hypot(piece[0], piece[1]), 1e-4);
            length += Math.hypot(piece[2] - piece[0], piece[3] - piece[1]);
        }
        assertEquals(Math.PI, length, 1e-3);
    }

    @Test
    void linesShowOnDarkAndOnLightColours() {
        for (double value : new double[] {0, 1}) {
            Picture ground = Picture.of(0, 0, 1, 1)
                    .contours((x, y) -> value)
                    .colours("grey")
                    .range(0, 1);
            Picture streams = ground.streamlines((x, y) -> 1, (x, y) -> 0.3);
            int plain = value == 0 ? 0x101010 : 0xF4F4F4;
            for (Picture lines : List.of(streams, streams.arrows())) {
                int[] middle = lines.image().getRGB(100, 100, 60, 60, null, 0, 60);
                assertTrue(Arrays.stream(middle).anyMatch(rgb -> Math.abs((rgb & 255) - (plain & 255)) > 100));
            }
            assertEquals(count(ground, plain), count(streams.withoutStreamlines(), plain));
        }
    }

    @Test
    void aFormulaPlotsItselfWithAGapWhereItHasNoValue() {
        var line = formula("sqrt(x^2 - 1)").plot(-2, 2).xchart().getSeriesMap().get(" ");
        assertEquals(Math.sqrt(3), line.getYData()[0], 1e-14);
        assertTrue(Double.isNaN(line.getYData()[line.getYData().length / 2]));
        assertEquals("t", formula("sin(t)").plot(0, 1).xchart().getXAxisTitle());
        assertRefused("plot(x0, y0, x1, y1)", () -> formula("x*y").plot(0, 1));
    }
}
