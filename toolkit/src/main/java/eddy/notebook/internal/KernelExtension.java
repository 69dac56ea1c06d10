package eddy.notebook.internal;

import java.util.Map;
import java.util.function.Function;
import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;

/** Imports the toolkit into JJava and teaches it to show the toolkit's objects. JJava finds it as a service. */
public final class KernelExtension implements Extension {
    @Override
    public void install(BaseKernel kernel) {
        new JJavaHost(kernel).load();
    }

    private record JJavaHost(BaseKernel kernel) implements Host {
        @Override
        public <T> void register(Class<T> type, Function<T, Map<String, Object>> display) {
            kernel.getRenderer()
                    .createRegistration(type)
                    .preferring(MIMEType.TEXT_PLAIN)
                    .register((value, context) -> display.apply(value).forEach(context.getOutputContainer()::putData));
        }

        @Override
        public void progress(String id, Map<String, Object> display, boolean first) {
            DisplayData data = new DisplayData().setDisplayId(id);
            display.forEach(data::putData);
            data.putMetaData("eddy", "progress");
            if (first) kernel.display(data);
            else kernel.getIO().display.updateDisplay(data);
        }

        @Override
        public void run(String code) {
            kernel.evalBuilder(code).eval();
        }
    }
}
