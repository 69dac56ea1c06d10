package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Output;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Hands a notebook's results to {@code eddy sweep}, which makes a column of each name. Outside a sweep it keeps nothing. */
public final class Sweep {
    private static final Map<String, String> RECORDED = new LinkedHashMap<>();

    private Sweep() {}

    /** Records a number, in place of an earlier one of that name, and returns it. */
    public static double record(String name, double value) {
        record(name, Double.toString(value));
        return value;
    }

    /** Records a text, and returns it. */
    public static synchronized String record(String name, String value) {
        if (name.isBlank()) throw new EddyException("A recorded value needs a name, which heads its column.");
        String folder = System.getenv("EDDY_RESULTS");
        if (folder == null) return value;
        RECORDED.put(name, value);
        StringBuilder text = new StringBuilder("id,computed\n");
        RECORDED.forEach((id, computed) -> text.append(quoted(id) + "," + quoted(computed) + "\n"));
        Output.write(Path.of(folder, "sweep"), text.toString());
        return value;
    }

    private static String quoted(String text) {
        return '"' + text.replace("\"", "\"\"") + '"';
    }
}
