package eddy.core.internal;

import eddy.core.EddyException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads users' files. */
public final class Input {
    private static final long SIZE_LIMIT = 2_000_000_000L;

    private Input() {}

    /** The path with the home folder for a leading ~, as in a shell. */
    public static Path expanded(Path path) {
        if (!path.startsWith("~")) return path;
        Path home = Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
        return path.getNameCount() == 1 ? home : home.resolve(path.subpath(1, path.getNameCount()));
    }

    /** A file's content, if the heap can hold it and what is made of it. */
    public static byte[] bytes(String file) {
        try {
            Path path = expanded(Path.of(file));
            if (!Files.exists(path))
                throw new EddyException(
                        "There is no file " + path.toAbsolutePath().normalize() + ". A relative name starts from "
                                + Path.of("").toAbsolutePath() + ".");
            if (!Files.isRegularFile(path)) throw new EddyException(file + " is not a file. Name a file inside it.");
            if (Files.size(path) > SIZE_LIMIT) throw new EddyException(file + " is larger than the limit of 2 GB.");
            Require.memory("Reading " + file, 3.0 * Files.size(path));
            return Files.readAllBytes(path);
        } catch (IOException | InvalidPathException e) {
            throw new EddyException("Cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    /** Whether it is UTF-16, with or without a byte-order mark. */
    public static boolean isWide(byte[] b) {
        return b.length > 3
                && (b[0] + b[1] == -3 && b[0] * b[1] == 2
                        || (b[0] == 0 && b[2] == 0 && b[1] != 0)
                        || (b[1] == 0 && b[3] == 0 && b[0] != 0));
    }

    /** Text in UTF-16 or UTF-8, or failing those in the Western Windows code page, without a byte-order mark. */
    public static String text(byte[] b) {
        String text = new String(
                b,
                !isWide(b)
                        ? StandardCharsets.UTF_8
                        : b[0] == 0 || b[0] == -2 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        if (!isWide(b) && text.indexOf('\uFFFD') >= 0 && !Arrays.equals(text.getBytes(StandardCharsets.UTF_8), b))
            text = new String(b, Charset.forName("windows-1252"));
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
}
