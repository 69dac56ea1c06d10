package eddy.plot;

import de.erichseifert.vectorgraphics2d.Processor;
import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.pdf.PDFProcessor;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import eddy.core.EddyException;
import eddy.core.internal.Output;
import eddy.core.internal.Require;
import java.awt.Color;
import java.awt.Font;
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

    abstract void paint(Graphics2D g);

    /** Figures side by side. */
    public static Figure row(Figure... figures) {
        return grid(figures.length, List.of(figures));
    }

    /** Figures in rows of so many. */
    public static Figure grid(int columns, List<? extends Figure> figures) {
        Require.atLeast("number of columns", columns, 1);
        Require.atLeast("number of figures", figures.size(), 1);
        List<Figure> cells = List.copyOf(figures);
        int width = cells.stream().mapToInt(Figure::width).max().orElseThrow();
        int height = cells.stream().mapToInt(Figure::height).max().orElseThrow();
        return new Figure() {
            @Override
            int width() {
                return width * Math.min(columns, cells.size());
            }

            @Override
            int height() {
                return height * ((cells.size() - 1) / columns + 1);
            }

            @Override
            void paint(Graphics2D g) {
                for (int i = 0; i < cells.size(); i++) {
                    Graphics2D cell = (Graphics2D) g.create();
                    cell.translate(i % columns * width, i / columns * height);
                    cells.get(i).paint(cell);
                    cell.dispose();
                }
            }
        };
    }

    /** The figure with one pixel to the point. */
    public BufferedImage image() {
        return image(1);
    }

    private BufferedImage image(int scale) {
        BufferedImage image = new BufferedImage(scale * width(), scale * height(), BufferedImage.TYPE_INT_RGB);
        Graphics2D g = image.createGraphics();
        g.scale(scale, scale);
        draw(g);
        g.dispose();
        return image;
    }

    private void draw(Graphics2D g) {
        try {
            g.getFontMetrics(new Font(Font.SANS_SERIF, Font.PLAIN, 12)).stringWidth("x");
        } catch (RuntimeException | InternalError | LinkageError e) {
            throw new EddyException(
                    "Java finds no fonts to draw with. Install fontconfig and a font (on Debian: apt install fontconfig fonts-dejavu-core), and a JDK that is not the headless edition.",
                    e);
        }
        g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        g.setColor(Color.WHITE);
        g.fillRect(0, 0, width(), height());
        paint(g);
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
            if (format.equals("png")) {
                ImageIO.write(image(scale), "png", bytes);
            } else {
                VectorGraphics2D g = new VectorGraphics2D();
                draw(g);
                Processor processor = format.equals("svg") ? new SVGProcessor() : new PDFProcessor(true);
                processor
                        .getDocument(g.getCommands(), new PageSize(0, 0, width(), height()))
                        .writeTo(bytes);
            }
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
