package eddy.notebook.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.jupyter.messages.MessageContext;

/**
 * Starts JJava as its distribution does, with its magics and its JJAVA_* variables, and puts {@link EddyKernel}
 * before it.
 */
final class KernelMain {
    private static final String JJAVA = "org.dflib.jjava.";
    private static final long WATCH_NANOS = 500_000_000;

    private KernelMain() {}

    /** The one argument is Jupyter's connection file. */
    public static void main(String[] arguments) throws IOException, GeneralSecurityException {
        endWithParent();
        var ports = KernelConnectionProperties.parse(Files.readString(Path.of(arguments[0])));
        JupyterConnection connection = new JupyterConnection(ports) {
            @Override
            public ShellReplyEnvironment prepareReplyEnv(ShellChannel channel, MessageContext context) {
                return new Outbox(channel, stdin, iopub, context);
            }
        };
        // No limit: by default, what a slow reader has not taken after 1000 messages is dropped.
        connection.getIOPub().setSndHWM(0);
        new EddyKernel(jjava(), connection).becomeHandlerForConnection(connection);
        connection.connect();
        connection.waitUntilClose();
        System.exit(0);
    }

    private static BaseKernel jjava() {
        Class<?> settings = Reflection.type(JJAVA + "distro.Env");
        Object builder = Reflection.get(Reflection.type(JJAVA + "kernel.JavaKernel"), "builder");
        Reflection.call(builder, "name", "JJava");
        Reflection.call(builder, "compilerOpts", Reflection.get(settings, "compilerOpts"));
        Matcher limit = Pattern.compile("(\\d+)\\W*([A-Z]+)?")
                .matcher(Objects.toString(Reflection.call(settings, "timeout"), "")
                        .toUpperCase(Locale.ROOT));
        if (limit.matches()) {
            TimeUnit unit = TimeUnit.valueOf(Objects.toString(limit.group(2), "MILLISECONDS"));
            Reflection.call(builder, "timeout", Long.parseLong(limit.group(1)), unit);
        }
        addMagics(builder);
        BaseKernel kernel = (BaseKernel) Reflection.get(builder, "build");
        kernel.onStartup();
        Reflection.call(kernel, "addToClasspath", Objects.toString(Reflection.call(settings, "extraClasspath"), ""));
        for (Object code : (List<?>) Reflection.get(settings, "startupSnippets"))
            kernel.evalBuilder(code.toString()).resolveMagics().eval();
        return kernel;
    }

    private static void addMagics(Object builder) {
        String plain = JJAVA + "kernel.magics.";
        String maven = JJAVA + "maven.magics.";
        Object resolver = Reflection.create(JJAVA + "maven.MavenDependencyResolver");
        Reflection.call(builder, "lineMagic", "load", Reflection.create(plain + "LoadMagic"));
        Reflection.call(builder, "lineMagic", "classpath", Reflection.create(plain + "ClasspathMagic"));
        Reflection.call(builder, "lineMagic", "jars", Reflection.create(plain + "JarsMagic"));
        Reflection.call(builder, "lineMagic", "time", Reflection.create(plain + "TimeMagic"));
        Reflection.call(builder, "cellMagic", "time", Reflection.create(plain + "TimeMagic"));
        Reflection.call(builder, "lineMagic", "maven", Reflection.create(maven + "MavenMagic", resolver));
        Reflection.call(builder, "lineMagic", "mavenRepo", Reflection.create(maven + "MavenRepoMagic", resolver));
        Object add = Reflection.create(maven + "AddMavenDependencyMagic", resolver);
        Reflection.call(builder, "lineMagic", "addMavenDependency", add);
        Reflection.call(
                builder, "lineMagic", "loadFromPOM", Reflection.create(maven + "LoadFromPomLineMagic", resolver));
        Reflection.call(
                builder, "cellMagic", "loadFromPOM", Reflection.create(maven + "LoadFromPomCellMagic", resolver));
    }

    /**
     * Jupyter starts a kernel in a session of its own, which a closed terminal does not reach. It sets the variable to
     * ask for this.
     */
    private static void endWithParent() {
        if (System.getenv("JPY_PARENT_PID") == null) return;
        Optional<Long> parent = parent();
        Thread watch = new Thread(
                () -> {
                    while (parent().equals(parent)) LockSupport.parkNanos(WATCH_NANOS);
                    System.exit(1);
                },
                "eddy-parent");
        watch.setDaemon(true);
        watch.start();
    }

    private static Optional<Long> parent() {
        return ProcessHandle.current().parent().map(ProcessHandle::pid);
    }
}
