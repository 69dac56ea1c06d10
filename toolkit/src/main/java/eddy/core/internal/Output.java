package eddy.core.internal;

import eddy.core.EddyException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Locale;

/** Writes files so that a crash leaves either the old content or the new. */
public final class Output {
    private Output() {}

    /** Replaces the file, making its directory if need be. */
    public static void write(Path file, byte[] content) {
        Path target = Input.expanded(file).toAbsolutePath();
        Path draft = target.resolveSibling(
                "." + target.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            Path directory = target.getParent();
            if (directory != null && !Files.isDirectory(directory)) Files.createDirectories(directory);
            try {
                Files.write(draft, content);
                try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                    written.force(true);
                }
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new EddyException("Cannot write " + file + " (" + e + "). Choose a place where you may write.", e);
        }
    }

    /** Replaces the file with UTF-8 text. */
    public static void write(Path file, String text) {
        write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    /** What follows the name's last dot, in lower case. */
    public static String extension(String file) {
        return file.substring(file.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }
}
