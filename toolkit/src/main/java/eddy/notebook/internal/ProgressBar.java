package eddy.notebook.internal;

import eddy.core.Progress;
import eddy.core.internal.Text;
import java.util.UUID;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.jspecify.annotations.Nullable;

/** A bar under the running cell, which vanishes when the computation ends. */
final class ProgressBar implements Progress.Listener {
    private final BaseKernel kernel;
    private @Nullable String id;

    ProgressBar(BaseKernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public synchronized void update(double fraction, String text) {
        DisplayData data = new DisplayData(text);
        data.putHTML("<progress" + (fraction > 0 ? " value=\"" + fraction + "\"" : "") + "></progress> <small>"
                + Text.html(text) + "</small>");
        data.putMetaData("eddy", "progress");
        if (id != null) {
            kernel.getIO().display.updateDisplay(id, data);
        } else {
            id = UUID.randomUUID().toString();

            // Not setDisplayId, whose signature differs between releases of the kernel.
            data.putTransientData("display_id", id);
            kernel.display(data);
        }
    }

    @Override
    public synchronized void finish(boolean interrupted) {
        if (id != null && !interrupted) {
            DisplayData nothing = new DisplayData("");
            nothing.putMetaData("eddy", "progress");
            kernel.getIO().display.updateDisplay(id, nothing);
        }
        id = null;
    }
}
