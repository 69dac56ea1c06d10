package eddy.plot;

import eddy.core.EddyException;
import eddy.plot.Layer.Canvas;
import eddy.plot.Layer.Fill;
import eddy.plot.Layer.Velocity;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A view of the plane with equal axes: filled contours, lines and dots. Each call returns a new picture. */
public final class Picture extends Figure {
    /** Margins that do not depend on the numbers, so that an animation's frames stand still. */
    private static final int LEFT = 56, RIGHT = 104, TOP = 30;

    private static final int BOTTOM = 30;
    private static final int LABEL = 18;
    private static final int BAR_GAP = 14;
    private static final int SHORTEST_BAR = 70;

    /** The window at its usual size, at which the colours' range is found. */
    private View view;

    private String title = "";
    private String xLabel = "";
    private String yLabel = "";
    private List<Layer> layers = List.of();
    private Colouring colouring = Colouring.USUAL;
    private @Nullable Size size;
    private int mostWidth = Integer.MAX_VALUE;

    private Picture(View view) {
        this.view = view;
    }

    private Picture changed(Consumer<Picture> change) {
        Picture copy = new Picture(view);
        copy.title = title;
        copy.xLabel = xLabel;
        copy.yLabel = yLabel;
        copy.layers = layers;
        copy.colouring = colouring;
        copy.size = size;
        change.accept(copy);
        return copy;
    }

    /** An empty picture from a lower left to an upper right corner. */
    public static Picture of(double x0, double y0, double x1, double y1) {
        return new Picture(View.of(x0, y0, x1, y1));
    }

    /** With a title. Like every label, it may have subscripts and Greek letters: "$\Delta p_{max}$". */
    public Picture title(String text) {
        return changed(p -> p.title = text);
    }

    /** With labels on the axes. */
    public Picture labels(String x, String y) {
        return changed(p -> {
            p.xLabel = x;
            p.yLabel = y;
        });
    }

    /** With a label on the colour bar. */
    public Picture colourLabel(String text) {
        return changed(p -> p.colouring = colouring.labelled(text));
    }

    /** Of this size in pixels, labels included; 96 pixels are an inch in PDF and SVG. The axes keep one scale. */
    public Picture size(int width, int height) {
        return changed(p -> p.size = Size.checked(width, height));
    }

    /** Only this part of the plane. */
    public Picture window(double x0, double y0, double x1, double y1) {
        return changed(p -> p.view = View.of(x0, y0, x1, y1));
    }

    /** With the colours spread over this range, not over the values' own. */
    public Picture range(double low, double high) {
        return changed(p -> p.colouring = colouring.range(low, high));
    }

    /** With a colour map: "viridis", "blue-red", "inferno", "cividis", "blues" or "grey", or as in "grey reversed". */
    public Picture colours(String map) {
        return changed(p -> p.colouring = colouring.map(map));
    }

    /** With a colour map that runs through these colours, from low to high. */
    public Picture colours(Color... colours) {
        return changed(p -> p.colouring = colouring.map(colours));
    }

    /** With so many even bands of colour, by default 21. */
    public Picture levels(int count) {
        return changed(p -> p.colouring = colouring.levels(count));
    }

    /** With bands of colour between these values. */
    public Picture levels(double... values) {
        return changed(p -> p.colouring = colouring.levels(values));
    }

    /** With a logarithmic colour scale. Values that are not positive are grey. */
    public Picture logarithmic() {
        return changed(p -> p.colouring = colouring.logarithmic());
    }

    /** With another picture's content drawn on top. */
    public Picture with(Picture other) {
        return layers(Stream.concat(layers.stream(), other.layers.stream()));
    }

    private Picture layers(Stream<Layer> all) {
        return changed(p -> p.layers = all.toList());
    }

    private Picture layer(Layer layer) {
        return layers(Stream.concat(layers.stream(), Stream.of(layer)));
    }

    /** With filled contours of a function, sampled at each pixel from several threads; NaN stays white. */
    public Picture contours(DoubleBinaryOperator function) {
        return layer(new Fill(function));
    }

    /**
     * With isolines of what is coloured, at these values; with none, at the {@link #levels} or else at round numbers.
     */
    public Picture isolines(double... values) {
        Fill fill = layers.stream()
                .filter(Fill.class::isInstance)
                .map(Fill.class::cast)
                .reduce((first, later) -> later)
                .orElseThrow(
                        () -> new EddyException(
                                "The picture has no filled contours to draw isolines of. Call isolines() before withoutColours()."));
        return layer(new Isolines(fill, values.clone()));
    }

    /** Without the filled contours and their bar. The lines that remain can be drawn {@link #with} another picture. */
    public Picture withoutColours() {
        return layers(layers.stream().filter(layer -> !(layer instanceof Fill)))
                .changed(p -> p.colouring = Colouring.USUAL);
    }

    /** With polylines, each given as x0, y0, x1, y1 and so on. */
    public Picture lines(List<double[]> polylines, Color colour, double thickness) {
        return layer(canvas -> canvas.stroke(polylines, colour, thickness));
    }

    /** With evenly spaced streamlines of a velocity that is NaN outside the flow. They are white on dark colours. */
    public Picture streamlines(DoubleBinaryOperator u, DoubleBinaryOperator v) {
        return layer(new Velocity(u, v, false));
    }

    /** Without its streamlines. */
    public Picture withoutStreamlines() {
        return layers(layers.stream().filter(layer -> !(layer instanceof Velocity flow) || flow.arrows()));
    }

    /** With arrows of a velocity on an even grid, their lengths in proportion to its size. */
    public Picture arrows(DoubleBinaryOperator u, DoubleBinaryOperator v) {
        return layer(new Velocity(u, v, true));
    }

    /** With arrows in place of the streamlines. */
    public Picture arrows() {
        if (layers.stream().noneMatch(Velocity.class::isInstance))
            throw new EddyException(
                    "The picture has no velocity to draw as arrows. Plot a vector, or use arrows(u, v).");
        return layers(
                layers.stream().map(l -> l instanceof Velocity flow ? new Velocity(flow.u(), flow.v(), true) : l));
    }

    /** With a dot at each point, coloured by its value. */
    public Picture dots(double[] x, double[] y, double[] values) {
        if (x.length != y.length || x.length != values.length)
            throw new EddyException("Dots need as many x as y as values, not " + x.length + ", " + y.length + " and "
                    + values.length + ".");
        return layer(new Layer.Dots(x.clone(), y.clone(), values.clone()));
    }

    /** With a dot of one colour at each point. */
    public Picture dots(double[] x, double[] y, Color colour) {
        Curve points = Curve.of(x, y);
        return layer(canvas -> canvas.spots(points.x(), points.y(), i -> colour));
    }

    /** The figure's size, and in it the pixels of the plane with their upper left corner. */
    private record Layout(Size size, Title title, int left, int top, View shown, Optional<ColourScale> colours) {
        int barHeight() {
            return Math.max(shown.height(), SHORTEST_BAR);
        }
    }

    private Layout layout() {
        Optional<ColourScale> colours =
                colouring.scale(layers.stream().flatMapToDouble(layer -> Arrays.stream(layer.values(view))));
        int label = yLabel.isEmpty() ? 0 : LABEL;
        int left = label + 14 + view.yTicks().width(Fonts.of(12));
        int right = colours.map(c -> BAR_GAP + c.barWidth(Math.max(view.height(), SHORTEST_BAR)))
                .orElse(24);
        int bottom = BOTTOM + (xLabel.isEmpty() ? 0 : LABEL);
        int usualLeft = Math.max(left, LEFT + label);
        int usualWidth = usualLeft + view.width() + Math.max(right, colours.isPresent() ? RIGHT : 0);
        int width = size != null ? size.width() : Math.min(mostWidth, usualWidth);
        Title heading = Title.of(title, Fonts.of(14), width);
        int top = Math.max(size == null ? TOP : 0, heading.height());
        boolean usual = size == null && width == usualWidth;
        int mostHeight = size != null ? size.height() - top - bottom : view.height();
        View shown = usual ? view : view.within(width - left - right, mostHeight);
        int height = size != null ? size.height() : top + Math.max(shown.height(), SHORTEST_BAR) + bottom;
        int start = usual ? usualLeft : left + (width - left - right - shown.width()) / 2;
        return new Layout(new Size(width, height), heading, start, top, shown, colours);
    }

    @Override
    Figure fitted(int width) {
        return changed(p -> p.mostWidth = width);
    }

    @Override
    int width() {
        return layout().size.width();
    }

    @Override
    int height() {
        return layout().size.height();
    }

    @Override
    void paint(Graphics2D outer, int detail) {
        Layout layout = layout();
        View shown = layout.shown;
        layout.title.paint(outer, layout.left + shown.width() / 2.0);
        Graphics2D g = (Graphics2D) outer.create();
        g.translate(layout.left, layout.top);
        Graphics2D inside = (Graphics2D) g.create();
        inside.clipRect(-1, -1, shown.width() + 2, shown.height() + 2);
        ColourScale colours = layout.colours.orElseGet(
                () -> Colouring.USUAL.scale(Arrays.stream(new double[] {0, 1})).orElseThrow());
        Fill ground = null;
        for (Layer layer : layers) {
            layer.paint(new Canvas(inside, shown, colours, colouring.hasLevels(), ground, detail));
            if (layer instanceof Fill fill) ground = fill;
        }
        leave(inside, g);
        g.setColor(Color.BLACK);
        g.setStroke(new BasicStroke(1));
        shown.paintAxes(g);
        Label.of(xLabel).paint(g, Fonts.of(13), shown.width() / 2.0, shown.height() + BOTTOM + 10, 0.5);
        Label.of(yLabel).paintUpright(g, Fonts.of(13), -18 - view.yTicks().width(Fonts.of(12)), shown.height() / 2.0);
        layout.colours.ifPresent(scale -> scale.paintBar(g, shown.width() + BAR_GAP, layout.barHeight()));
        leave(g, outer);
    }
}
