package eddy.flow;

import eddy.core.EddyException;
import eddy.core.internal.Output;
import eddy.core.internal.Text;
import eddy.fem.Field;
import eddy.mesh.Mesh;
import eddy.plot.Curve;
import eddy.plot.Scene;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The fields that a method has computed, at one time, and the histories of a run's probes. */
public abstract class Solution {
    final Map<String, Field> fields = new LinkedHashMap<>();
    final Map<String, Curve> histories = new LinkedHashMap<>();
    final Map<String, Field> means = new LinkedHashMap<>(), variances = new LinkedHashMap<>();
    private final double time;
    long steps;
    long unknowns;
    boolean steady;
    List<String> warnings = List.of();

    Solution(double time) {
        this.time = time;
    }

    /** The time reached; for a steady state that was solved for directly, 0. */
    public double time() {
        return time;
    }

    /** The number of time steps taken. */
    public long steps() {
        return steps;
    }

    /** How many numbers the method's state has. */
    public long unknowns() {
        return unknowns;
    }

    /** Why this answer is doubtful, in sentences that name the cause; none for a sound run. A run also prints them. */
    public List<String> warnings() {
        return warnings;
    }

    /** Warns of what makes a finished solution doubtful, whatever the method, and returns it. */
    Solution review() {
        return this;
    }

    /** The fields by their names. */
    public Map<String, Field> fields() {
        return Collections.unmodifiableMap(fields);
    }

    /** A field by its name. */
    public Field field(String name) {
        Field field = fields.get(name);
        if (field == null)
            throw new EddyException(
                    "The solution has no field \"" + name + "\". It has " + Text.names(fields.keySet()) + ".");
        return field;
    }

    /** The field that was put in first: the velocity or the scalar. */
    Field main() {
        return fields.values().iterator().next();
    }

    /** The mesh of the main field. */
    public Mesh mesh() {
        return main().mesh();
    }

    /**
     * For each cell, an estimate of the relative L2 error of the velocity and the scalars together, for {@link
     * Mesh#bisected(double[], double)}.
     */
    public double[] errorIndicator() {
        return Adaptation.indicator(this, typicalSpeed());
    }

    double typicalSpeed() {
        return 0;
    }

    /** What a probe recorded, against time. */
    public Curve history(String probe) {
        Curve curve = histories.get(probe);
        if (curve == null)
            throw new EddyException("The run had no probe \"" + probe + "\"; its probes were: "
                    + Text.names(histories.keySet()) + ". Add one before until(t): .probe(name, solution -> number).");
        return curve;
    }

    /** A field's mean over time, from {@link Run#averagedFrom} up to this solution. */
    public Field mean(String name) {
        return averaged(means, name);
    }

    /** The variance of each of its components over that time. */
    public Field variance(String name) {
        return averaged(variances, name);
    }

    private Field averaged(Map<String, Field> statistics, String name) {
        field(name);
        Field found = statistics.get(name);
        if (found == null)
            throw new EddyException("The run has no statistics up to t = " + Text.number(time)
                    + ". Add .averagedFrom(t), with an earlier t, before until(t).");
        return found;
    }

    /** In 3D, the speed or the scalar as a scene that turns and zooms. */
    public Scene view() {
        return main().view();
    }

    /** Writes all fields: as .vtu for ParaView, as NumPy's .npz, or as .csv. */
    public void save(String file) {
        Field.save(file, fields);
    }

    /**
     * Writes a time series for ParaView, such as {@link Run#at} gives: a .pvd file, and a .vtu beside it for each time.
     */
    public static void save(String file, List<? extends Solution> series) {
        if (!Output.extension(file).equals("pvd"))
            throw new EddyException("Cannot save a time series as \"" + file + "\". End the name in .pvd.");
        StringBuilder xml = new StringBuilder(
                "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n");
        for (int i = 0; i < series.size(); i++) {
            Path step = Path.of(file.substring(0, file.length() - 4) + Text.format("-%04d.vtu", i));
            series.get(i).save(step.toString());
            xml.append("<DataSet timestep=\"" + series.get(i).time() + "\" file=\""
                    + Text.html(String.valueOf(step.getFileName())) + "\"/>\n");
        }
        Output.write(Path.of(file), xml + "</Collection>\n</VTKFile>\n");
    }

    @Override
    public String toString() {
        return String.join(", ", fields.keySet()) + " on " + mesh().cellCount() + " cells"
                + (steps == 0 ? "" : " at t = " + Text.number(time) + ", after " + steps + " steps")
                + warnings.stream().map(sentence -> "\nWarning: " + sentence).collect(Collectors.joining());
    }
}
