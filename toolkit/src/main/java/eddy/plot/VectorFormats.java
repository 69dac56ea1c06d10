package eddy.plot;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DFontTextDrawer;
import java.awt.Font;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;

/** SVG and PDF, in which a figure has the size that it has on a screen of 96 pixels to the inch. */
final class VectorFormats {
    private static final float POINTS_PER_PIXEL = 72f / 96;
    /** Filled contours get 288 samples to the inch. */
    private static final int DETAIL = 3;

    private VectorFormats() {}

    static byte[] svg(Figure figure) throws IOException {
        VectorGraphics2D g = new VectorGraphics2D();
        figure.draw(g, DETAIL);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new SVGProcessor()
                .getDocument(g.getCommands(), new PageSize(0, 0, figure.width(), figure.height()))
                .writeTo(bytes);
        // The library takes pixels for millimetres, leaves out a font size of 12, and names no font for readers who
        // lack ours.
        return bytes.toString(StandardCharsets.UTF_8)
                .replaceFirst("(<svg[^>]*\\swidth=\")[^\"]*", "$1" + figure.width() + "px")
                .replaceFirst("(<svg[^>]*\\sheight=\")[^\"]*", "$1" + figure.height() + "px")
                .replaceFirst("<svg ", "<svg font-size=\"12px\" ")
                .replaceAll("(<text[^>]*font-family:&quot;[^&]*&quot;)", "$1,Verdana,sans-serif")
                .getBytes(StandardCharsets.UTF_8);
    }

    static byte[] pdf(Figure figure) throws IOException {
        int width = figure.width();
        int height = figure.height();
        try (PDDocument document = new PDDocument();
                Embedding text = new Embedding(document)) {
            PdfBoxGraphics2D g = new PdfBoxGraphics2D(document, width, height);
            g.setFontTextDrawer(text);
            figure.draw(g, DETAIL);
            g.dispose();
            PDPage page = new PDPage(new PDRectangle(POINTS_PER_PIXEL * width, POINTS_PER_PIXEL * height));
            document.addPage(page);
            try (PDPageContentStream content = new PDPageContentStream(document, page)) {
                content.transform(Matrix.getScaleInstance(POINTS_PER_PIXEL, POINTS_PER_PIXEL));
                content.drawForm(g.getXFormObject());
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            document.save(bytes);
            return bytes.toByteArray();
        }
    }

    /** Embeds the letters of the figures' font. Text in any other font is drawn as outlines. */
    private static final class Embedding extends PdfBoxGraphics2DFontTextDrawer {
        private final @Nullable PDFont embedded;

        Embedding(PDDocument document) throws IOException {
            embedded = Fonts.FILE.isEmpty()
                    ? null
                    : PDType0Font.load(document, Fonts.FILE.get().toFile());
        }

        @Override
        protected boolean hasDynamicFontMapping() {
            return true;
        }

        @Override
        protected @Nullable PDFont mapFont(Font font, IFontTextDrawerEnv environment) {
            return Fonts.isFromFile(font) ? embedded : null;
        }
    }
}
