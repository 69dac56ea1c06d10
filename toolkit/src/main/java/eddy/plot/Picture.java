package eddy.plot;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A view of the plane with equal axes: filled contours, lines and dots. Each call returns a new picture. */
public final class Picture extends Figure {
    private static final int LEFT = 56;
    private static final int TOP = 30;
    private static final int BOTTOM = 30;

    /** One thing drawn; {@code values} are those that the colour bar must cover. */
    private interface Layer {
        void paint(Graphics2D g, View view, ColourScale colours);

        @SuppressWarnings("UnusedVariable")
        default double[] values(View view) {
            return new double[0];
        }
    }

    private final View view;
    private final String title;
    private final List<Layer> layers;
    private final @Nullable ColourScale range;

    private Picture(View view, String title, List<Layer> layers, @Nullable ColourScale range) {
        this.view = view;
        this.title = title;
        this.layers = layers;
        this.range = range;
    }

    /** An empty picture from a lower left to an upper right corner. */
    public static Picture of(double x0, double y0, double x1, double y1) {
        return new Picture(View.of(x0, y0, x1, y1), "", List.of(), null);
    }

    /** With a title. */
    public Picture title(String text) {
        return new Picture(view, text, layers, range);
    }

    /** Only this part of the plane. */
    public Picture window(double x0, double y0, double x1, double y1) {
        return new Picture(View.of(x0, y0, x1, y1), title, layers, range);
    }

    /** With the colours spread over this range, not over the values' own. */
    public Picture range(double low, double high) {
        Require.positive("width of the colour range", high - low);
        return new Picture(view, title, layers, new ColourScale(low, high));
    }

    /** With another picture's content drawn on top. */
    public Picture with(Picture other) {
        return new Picture(
                view,
                title,
                Stream.concat(layers.stream(), other.layers.stream()).toList(),
                range);
    }

    private Picture layer(Layer layer) {
        return with(new Picture(view, title, List.of(layer), range));
    }

    /** With filled contours of a function, sampled at each pixel from several threads; NaN stays white. */
    public Picture contours(DoubleBinaryOperator function) {
        Map<View, double[]> samples = new ConcurrentHashMap<>();
        return layer(new Layer() {
            @Override
            public double[] values(View v) {
                return samples.computeIfAbsent(v, key -> key.sample(function));
            }

            @Override
            public void paint(Graphics2D g, View v, ColourScale colours) {
                double[] values = values(v);
                BufferedImage image = new BufferedImage(v.width(), v.height(), BufferedImage.TYPE_INT_RGB);
                for (int i = 0; i < values.length; i++)
                    image.setRGB(i % v.width(), i / v.width(), colours.rgb(values[i]));
                g.drawImage(image, 0, 0, null);
            }
        });
    }

    /** With polylines, each given as x0, y0, x1, y1 and so on. */
    public Picture lines(List<double[]> polylines, Color colour, double thickness) {
        return layer((g, v, colours) -> stroke(g, v, polylines, colour, thickness));
    }

    /** With evenly spaced streamlines of a velocity that is NaN outside the flow. */
    public Picture streamlines(DoubleBinaryOperator u, DoubleBinaryOperator v) {
        return layer((g, window, colours) ->
                stroke(g, window, new Streamlines(window, u, v).trace(), new Color(0x202020), 0.7));
    }

    /** With a dot at each point, coloured by its value. */
    public Picture dots(double[] x, double[] y, double[] values) {
        if (x.length != y.length || x.length != values.length)
            throw new EddyException("Dots need as many x as y as values, not " + x.length + ", " + y.length + " and "
                    + values.length + ".");
        return layer(new Layer() {
            @Override
            public double[] values(View v) {
                return values;
            }

            @Override
            public void paint(Graphics2D g, View v, ColourScale colours) {
                spots(g, v, x, y, i -> new Color(colours.rgb(values[i])));
            }
        });
    }

    /** With a dot of one colour at each point. */
    public Picture dots(double[] x, double[] y, Color colour) {
        Curve points = Curve.of(x, y);
        return layer((g, v, colours) -> spots(g, v, points.x(), points.y(), i -> colour));
    }

    private static void spots(Graphics2D g, View v, double[] x, double[] y, IntFunction<Color> colour) {
        double size = Math.max(1.5, Math.min(7, 0.8 * Math.sqrt((double) v.width() * v.height() / x.length)));
        for (int i = 0; i < x.length; i++) {
            g.setColor(colour.apply(i));
            g.fill(new Ellipse2D.Double(v.column(x[i]) - size / 2, v.row(y[i]) - size / 2, size, size));
        }
    }

    private static void stroke(Graphics2D g, View v, List<double[]> polylines, Color colour, double thickness) {
        Path2D path = new Path2D.Double();
        for (double[] line : polylines) {
            for (int i = 0; i + 1 < line.length; i += 2) {
                if (i == 0) path.moveTo(v.column(line[0]), v.row(line[1]));
                else path.lineTo(v.column(line[i]), v.row(line[i + 1]));
            }
        }
        g.setColor(colour);
        g.setStroke(new BasicStroke((float) thickness, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        g.draw(path);
    }

    private Optional<ColourScale> colours() {
        return range != null
                ? Optional.of(range)
                : ColourScale.covering(layers.stream().flatMapToDouble(layer -> Arrays.stream(layer.values(view))));
    }

    @Override
    int width() {
        return LEFT + view.width() + (colours().isPresent() ? 104 : 24);
    }

    @Override
    int height() {
        return TOP + Math.max(view.height(), 70) + BOTTOM;
    }

    @Override
    void paint(Graphics2D outer) {
        Optional<ColourScale> colours = colours();
        Graphics2D g = (Graphics2D) outer.create();
        g.translate(LEFT, TOP);
        Graphics2D inside = (Graphics2D) g.create();
        inside.clipRect(-1, -1, view.width() + 2, view.height() + 2);
        for (Layer layer : layers) layer.paint(inside, view, colours.orElse(new ColourScale(0, 1)));
        inside.dispose();
        g.setColor(Color.BLACK);
        g.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 14));
        g.drawString(
                title, Math.max(4 - LEFT, (view.width() - g.getFontMetrics().stringWidth(title)) / 2), -10);
        g.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 12));
        g.setStroke(new BasicStroke(1));
        view.paintAxes(g);
        colours.ifPresent(scale -> scale.paintBar(g, view.width() + 18, Math.max(view.height(), 70)));
        g.dispose();
    }
}
