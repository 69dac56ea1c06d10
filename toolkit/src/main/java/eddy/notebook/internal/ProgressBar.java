package eddy.notebook.internal;

import eddy.core.Progress;
import eddy.core.internal.Text;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A bar under the running cell. It vanishes when the computation ends, or says how far an interrupted one came. */
final class ProgressBar implements Progress.Listener {
    private final Host host;
    private @Nullable String id;
    private String last = "";

    ProgressBar(Host host) {
        this.host = host;
    }

    @Override
    public synchronized void update(double fraction, String text) {
        boolean first = id == null;
        if (id == null) id = UUID.randomUUID().toString();
        last = text;
        String html = "<progress" + (fraction > 0 ? " value=\"" + fraction + "\"" : "") + "></progress> <small>"
                + Text.html(text) + "</small>";
        host.progress(id, Map.of("text/plain", text, "text/html", html), first);
    }

    @Override
    public synchronized void finish(boolean interrupted) {
        if (id != null) host.progress(id, Map.of("text/plain", interrupted ? "Stopped in: " + last : ""), false);
        id = null;
    }
}
