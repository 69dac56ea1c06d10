package eddy.notebook.internal;

import eddy.core.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** What the toolkit needs of a kernel. A display is a map from MIME types to contents. */
interface Host {
    /** Teaches the kernel to show the objects of a class. */
    <T> void register(Class<T> type, Function<T, Map<String, Object>> display);

    /** Shows a progress bar under the running cell, or replaces the one that has this id. */
    void progress(String id, Map<String, Object> display, boolean first);

    void run(String code);

    /** Loads the displays, the progress bar and the imports. */
    default void load() {
        System.setProperty("eddy.briefErrors", "true");
        System.setProperty("java.awt.headless", "true");
        Displays.register(this);
        Progress.listen(new ProgressBar(this));
        run(imports());
    }

    static String imports() {
        try (InputStream imports = Objects.requireNonNull(Host.class.getResourceAsStream("/eddy/imports.jsh"))) {
            return new String(imports.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
