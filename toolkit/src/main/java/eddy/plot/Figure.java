package eddy.plot;

import eddy.core.EddyException;
import eddy.core.internal.Output;
import eddy.core.internal.Require;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import javax.imageio.ImageIO;

/** Something drawn. It shows itself in a notebook, and saves as PNG, SVG or PDF. */
public abstract class Figure {
    private static final int PIXELS_PER_POINT = 2;

    Figure() {}

    abstract int width();

    abstract int height();

    /** Draws the figure, with so many samples to a pixel, each way, in what is not made of lines. */
    abstract void paint(Graphics2D g, int detail);

    /** Laid out to be no wider than this, unless it was given a size. */
    abstract Figure fitted(int width);

    /**
     * Ends a graphics that was made from another. The SVG library returns to the other's place and clip only when that
     * moves.
     */
    static void leave(Graphics2D inner, Graphics2D outer) {
        inner.dispose();
        outer.translate(0, 0);
    }

    /** Figures side by side, fitted to a page. Charts that have a curve's name in common share one legend. */
    public static Figure row(Figure... figures) {
        return grid(figures.length, List.of(figures));
    }

    /** Figures in rows of so many, as in {@link #row}. */
    public static Figure grid(int columns, List<? extends Figure> figures) {
        Require.atLeast("number of columns", columns, 1);
        Require.atLeast("number of figures", figures.size(), 1);
        return new Grid(columns, List.copyOf(figures), Grid.PAGE);
    }

    /** The figure with one pixel to the point. */
    public BufferedImage image() {
        return image(1);
    }

    private BufferedImage image(int scale) {
        BufferedImage image = new BufferedImage(scale * width(), scale * height(), BufferedImage.TYPE_INT_RGB);
        Graphics2D g = image.createGraphics();
        g.scale(scale, scale);
        draw(g, scale);
        g.dispose();
        return image;
    }

    void draw(Graphics2D g, int detail) {
        g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        g.setColor(Color.WHITE);
        g.fillRect(0, 0, width(), height());
        paint(g, detail);
    }

    /** The figure as PNG, with one pixel to the point. */
    public byte[] png() {
        return encode("png", 1);
    }

    /** Writes the figure in the format of the file's extension: .png (at double resolution), .svg or .pdf. */
    public void save(String file) {
        String format = Output.extension(file);
        if (!Set.of("png", "svg", "pdf").contains(format))
            throw new EddyException("Cannot save a figure as \"" + file + "\". End the name in .png, .svg or .pdf.");
        Output.write(Path.of(file), encode(format, PIXELS_PER_POINT));
    }

    private byte[] encode(String format, int scale) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            if (format.equals("svg")) return VectorFormats.svg(this);
            if (format.equals("pdf")) return VectorFormats.pdf(this);
            ImageIO.write(image(scale), "png", bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Override
    public String toString() {
        return "[figure]";
    }
}
