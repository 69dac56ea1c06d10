package eddy.plot;

import eddy.core.EddyException;
import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.font.FontRenderContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The figures' typeface. It is taken from a file where one is found, so that a PDF can embed what the layout
 * measured.
 */
final class Fonts {
    private static final List<String> FILES = List.of("DejaVuSans.ttf", "LiberationSans-Regular.ttf", "Arial.ttf");
    private static final List<String> FOLDERS =
            List.of("/usr/share/fonts", "/usr/local/share/fonts", "/Library/Fonts", "/System/Library/Fonts");
    private static final FontRenderContext EXACT = new FontRenderContext(null, true, true);

    static final Optional<Path> FILE = FILES.stream()
            .flatMap(name -> FOLDERS.stream().flatMap(folder -> find(Path.of(folder), name).stream()))
            .findFirst();

    private static final Optional<Font> FACE = FILE.flatMap(Fonts::load);

    private Fonts() {}

    private static Optional<Path> find(Path folder, String name) {
        try (Stream<Path> files = Files.walk(folder, 4)) {
            return files.filter(file -> file.endsWith(name)).findFirst();
        } catch (IOException | UncheckedIOException e) {
            return Optional.empty();
        }
    }

    private static Optional<Font> load(Path file) {
        try {
            return Optional.of(Font.createFont(Font.TRUETYPE_FONT, file.toFile()));
        } catch (IOException | FontFormatException | RuntimeException | InternalError | LinkageError e) {
            return Optional.empty();
        }
    }

    static Font of(float size) {
        try {
            Font font = FACE.orElseGet(() -> new Font(Font.SANS_SERIF, Font.PLAIN, 1))
                    .deriveFont(size);
            if (width(font, "x") > 0) return font;
            throw new IllegalStateException("The font has no letters.");
        } catch (RuntimeException | InternalError | LinkageError e) {
            throw new EddyException(
                    "Java finds no fonts to draw with. Install fontconfig and a font (on Debian: apt install fontconfig"
                            + " fonts-dejavu-core), and a JDK that is not the headless edition.",
                    e);
        }
    }

    static boolean isFromFile(Font font) {
        return font.isPlain()
                && FACE.filter(face -> face.getName().equals(font.getName())).isPresent();
    }

    /** The font, or the system's own if it lacks a character of the text. */
    static Font showing(Font font, String text) {
        return font.canDisplayUpTo(text) < 0
                ? font
                : new Font(Font.SANS_SERIF, font.getStyle(), 1).deriveFont(font.getSize2D());
    }

    static double width(Font font, String text) {
        return font.getStringBounds(text, EXACT).getWidth();
    }
}
