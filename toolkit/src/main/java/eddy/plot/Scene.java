package eddy.plot;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Internal;
import eddy.core.internal.Text;
import eddy.plot.internal.Solid;
import eddy.plot.internal.Solid.Facets;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A 3D mesh or field, which turns and zooms in JupyterLab and is a still picture elsewhere. It shows the whole
 * boundary until it is given a {@link #surface}, {@link #slice} or {@link #isosurface}. Each call returns a new
 * scene.
 */
public final class Scene extends Figure {
    private static final Size USUAL = new Size(600, 440);
    private static final int PLAIN_COLOUR = 0xC5D9EA;
    private static final int MARGIN = 12;
    private static final int ARROW = 22;

    private final Solid solid;
    private final Facets outline;
    private List<Facets> chosen = List.of();
    private Camera camera = Camera.of(-60, 25);
    private Colouring colouring = Colouring.USUAL;
    private String title = "";
    private Size size = USUAL;
    private boolean sized;
    private @Nullable Facets whole;

    private Scene(Solid solid, Facets outline) {
        this.solid = solid;
        this.outline = outline;
    }

    /** For the {@code view()} of meshes and fields. */
    @Internal
    public static Scene of(Solid solid) {
        return new Scene(solid, solid.outline());
    }

    private Scene changed(Consumer<Scene> change) {
        Scene copy = new Scene(solid, outline);
        copy.chosen = chosen;
        copy.camera = camera;
        copy.colouring = colouring;
        copy.title = title;
        copy.size = size;
        copy.sized = sized;
        copy.whole = whole;
        change.accept(copy);
        return copy;
    }

    private Scene with(Facets part) {
        return changed(
                s -> s.chosen = Stream.concat(chosen.stream(), Stream.of(part)).toList());
    }

    /** With these boundaries, or with all. */
    public Scene surface(String... boundaries) {
        return with(solid.boundary(boundaries));
    }

    /** With the plane on which "x", "y" or "z" has this value. */
    public Scene slice(String normal, double place) {
        int axis = List.of("x", "y", "z").indexOf(normal);
        if (axis < 0) throw new EddyException("A slice is across \"x\", \"y\" or \"z\", not \"" + normal + "\".");
        Facets plane = solid.slice(axis, place);
        if (plane.triangles().length == 0)
            throw new EddyException("The plane " + normal + " = " + Text.number(place)
                    + " misses the mesh, which lies between " + solid.lower() + " and " + solid.upper() + ".");
        return with(plane);
    }

    /** With the surface on which the field, or a vector's length, has this value. */
    public Scene isosurface(double value) {
        if (!solid.hasValues()) throw new EddyException("A mesh has no values, and so no isosurface. View a field.");
        Facets surface = solid.isosurface(value);
        if (surface.triangles().length == 0)
            throw new EddyException("The field has no isosurface at " + Text.number(value) + ": it lies between "
                    + Text.number(surface.range()[0]) + " and " + Text.number(surface.range()[1]) + ".");
        return with(surface);
    }

    /**
     * Seen from an azimuth, from the x axis towards the y axis, and an elevation towards z; by default -60 and 25
     * degrees.
     */
    public Scene camera(double azimuth, double elevation) {
        return changed(s -> s.camera = Camera.of(azimuth, elevation));
    }

    /** Seen from a direction, with another pointing up. */
    public Scene camera(Vector from, Vector up) {
        return changed(s -> s.camera = Camera.of(from, up));
    }

    /** With a title. */
    public Scene title(String text) {
        return changed(s -> s.title = text);
    }

    /** With a label on the colour bar. */
    public Scene colourLabel(String text) {
        return changed(s -> s.colouring = colouring.labelled(text));
    }

    /** Of this size in pixels. */
    public Scene size(int width, int height) {
        return changed(s -> {
            s.size = Size.checked(width, height);
            s.sized = true;
        });
    }

    /** With the colours spread over this range, not over the values' own. */
    public Scene range(double low, double high) {
        return changed(s -> s.colouring = colouring.range(low, high));
    }

    /** With a colour map, as in {@link Picture#colours(String)}. */
    public Scene colours(String map) {
        return changed(s -> s.colouring = colouring.map(map));
    }

    /** With so many even bands of colour, by default 21. */
    public Scene levels(int count) {
        return changed(s -> s.colouring = colouring.levels(count));
    }

    /** With a logarithmic colour scale. */
    public Scene logarithmic() {
        return changed(s -> s.colouring = colouring.logarithmic());
    }

    private List<Facets> parts() {
        if (!chosen.isEmpty())
            return Stream.concat(chosen.stream(), Stream.of(outline)).toList();
        if (whole == null) whole = solid.boundary();
        return List.of(whole, outline);
    }

    private Optional<ColourScale> colours(List<Facets> parts) {
        if (!solid.hasValues()) return Optional.empty();
        return colouring.scale(parts.stream()
                .flatMapToDouble(part -> DoubleStream.concat(
                        Arrays.stream(part.range()),
                        IntStream.range(0, part.triangles().length / Facets.CORNER)
                                .mapToDouble(i -> part.triangles()[Facets.CORNER * i + Facets.VALUE]))));
    }

    /** The scene in Plotly's notebook format. */
    @Internal
    public Map<String, Object> plotly() {
        List<Facets> parts = parts();
        return new Plotly(solid.upper().minus(solid.lower()), colours(parts).orElse(null))
                .figure(parts, camera, title, size, PLAIN_COLOUR);
    }

    @Override
    Figure fitted(int width) {
        if (sized || width >= size.width()) return this;
        return changed(s -> s.size = new Size(width, Math.min(size.height(), width * 9 / 10)));
    }

    @Override
    int width() {
        return size.width();
    }

    @Override
    int height() {
        return size.height();
    }

    @Override
    void paint(Graphics2D outer, int detail) {
        List<Facets> parts = parts();
        Optional<ColourScale> colours = colours(parts);
        Title heading = Title.of(title, Fonts.of(14), size.width());
        int height = Math.max(1, size.height() - heading.height() - MARGIN);
        int barHeight = height * 4 / 5;
        int width = Math.max(
                1,
                size.width()
                        - 2 * MARGIN
                        - colours.map(c -> c.barWidth(barHeight)).orElse(0));
        heading.paint(outer, MARGIN + width / 2.0);
        Graphics2D g = (Graphics2D) outer.create();
        g.translate(MARGIN, heading.height());
        // At least two samples to a pixel, which smooths the edges.
        Raster raster = new Raster(
                parts,
                camera,
                new Size(width, height),
                (long) width * height > 1_000_000 ? 2 : Math.max(2, detail),
                colours.isPresent() ? colours.get()::rgb : value -> PLAIN_COLOUR);
        g.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
        g.drawImage(raster.image(), 0, 0, width, height, null);
        paintAxes(g, ARROW, height - ARROW);
        g.translate(0, (height - barHeight) / 2);
        colours.ifPresent(scale -> scale.paintBar(g, width + MARGIN, barHeight));
        leave(g, outer);
    }

    /** The directions of x, y and z, from a point of the picture. */
    private void paintAxes(Graphics2D g, double x, double y) {
        g.setColor(Color.DARK_GRAY);
        g.setStroke(new BasicStroke(1));
        for (int axis = 0; axis < 3; axis++) {
            double right = camera.right().get(axis);
            double up = camera.up().get(axis);
            double seen = Math.hypot(right, up);
            if (seen < 0.1) continue;
            g.draw(new Line2D.Double(x, y, x + ARROW * right, y - ARROW * up));
            double reach = ARROW + 7 / seen;
            Label.of("xyz".substring(axis, axis + 1))
                    .paint(g, Fonts.of(11), x + reach * right, y - reach * up + 4, 0.5);
        }
    }
}
