package eddy.notebook.internal;

import eddy.core.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;

/** Imports the toolkit into a notebook and teaches the kernel to show its objects. The kernel finds it as a service. */
public final class KernelExtension implements Extension {
    @Override
    public void install(BaseKernel kernel) {
        System.setProperty("eddy.briefErrors", "true");
        System.setProperty("java.awt.headless", "true");
        Displays.register(kernel.getRenderer());
        Progress.listen(new ProgressBar(kernel));
        kernel.eval(imports());
    }

    static String imports() {
        try (InputStream imports =
                Objects.requireNonNull(KernelExtension.class.getResourceAsStream("/eddy/imports.jsh"))) {
            return new String(imports.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
