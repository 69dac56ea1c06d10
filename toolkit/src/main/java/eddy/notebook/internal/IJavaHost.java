package eddy.notebook.internal;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.function.Function;

/** The original IJava, which has no extensions and whose classes are only there when it runs. */
public final class IJavaHost implements Host {
    private static final String MAIN = "io.github.spencerpark.ijava.IJava";
    private static final String DISPLAY = "io.github.spencerpark.jupyter.kernel.display.";

    private final Object kernel = Reflection.get(Reflection.type(MAIN), "getKernelInstance");

    private IJavaHost() {}

    /** Loads the toolkit if IJava is the kernel and has not loaded it yet. */
    public static synchronized void setUp() {
        boolean present = IJavaHost.class.getResource("/" + MAIN.replace('.', '/') + ".class") != null;
        if (present && System.setProperty("eddy.ijava", "loaded") == null) new IJavaHost().load();
    }

    @Override
    public <T> void register(Class<T> type, Function<T, Map<String, Object>> display) {
        Class<?> renderFunction = Reflection.type(DISPLAY + "RenderFunction");
        InvocationHandler render = (proxy, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) return method.invoke(display, arguments);
            fill(Reflection.get(arguments[1], "getOutputContainer"), display.apply(type.cast(arguments[0])));
            return null;
        };
        Object registration = Reflection.get(Reflection.get(kernel, "getRenderer"), "createRegistration", type);
        Reflection.call(registration, "preferring", (Object) new String[] {"text/plain"});
        Reflection.call(
                registration,
                "register",
                Proxy.newProxyInstance(renderFunction.getClassLoader(), new Class<?>[] {renderFunction}, render));
    }

    private static void fill(Object data, Map<String, Object> display) {
        display.forEach((type, content) -> Reflection.call(data, "putData", type, content));
    }

    @Override
    public void progress(String id, Map<String, Object> display, boolean first) {
        Object data = Reflection.create(DISPLAY + "DisplayData");
        fill(data, display);
        Reflection.call(data, "setDisplayId", id);
        Reflection.call(data, "putMetaData", "eddy", "progress");
        Object io = Reflection.get(kernel, "getIO");
        try {
            Reflection.call(io.getClass().getField("display").get(io), first ? "display" : "updateDisplay", data);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("IJava has no stream of displays", e);
        }
    }

    @Override
    public void run(String code) {
        Reflection.call(kernel, "evalRaw", code);
    }
}
