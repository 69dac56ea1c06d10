package eddy.flow;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.fem.Field;
import eddy.mesh.Mesh;
import eddy.plot.Curve;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The fields that a method has computed, at one time, and the histories of a run's probes. */
public abstract class Solution {
    final Map<String, Field> fields = new LinkedHashMap<>();
    final Map<String, Curve> histories = new LinkedHashMap<>();
    private final double time;
    long steps;
    long unknowns;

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

    /** What a probe recorded, against time. */
    public Curve history(String probe) {
        Curve curve = histories.get(probe);
        if (curve == null)
            throw new EddyException("The run had no probe \"" + probe + "\"; its probes were: "
                    + Text.names(histories.keySet()) + ". Add one before until(t): .probe(name, solution -> number).");
        return curve;
    }

    @Override
    public String toString() {
        return String.join(", ", fields.keySet()) + " on " + mesh().cellCount() + " cells"
                + (steps == 0 ? "" : " at t = " + Text.number(time) + ", after " + steps + " steps");
    }
}
