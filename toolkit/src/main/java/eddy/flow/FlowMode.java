package eddy.flow;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.fem.Field;
import eddy.fem.VectorField;
import eddy.flow.internal.MixedSimulation;
import eddy.linalg.Eigenpair;
import eddy.linalg.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A small disturbance of a steady flow that keeps its shape: the real part of û exp((σ + iω) t). Its size is
 * arbitrary; the integrals of the squares of its velocity and scalars add up to 1.
 */
public final class FlowMode {
    private final FlowSolution base;
    private final double growthRate;
    private final double angularFrequency;
    private final Field real;
    private final Field imaginary;
    /** The names of the two fields' parts. */
    private final List<String> names;

    FlowMode(
            FlowSolution base,
            double growthRate,
            double angularFrequency,
            Field real,
            Field imaginary,
            List<String> names) {
        this.base = base;
        this.growthRate = growthRate;
        this.angularFrequency = angularFrequency;
        this.real = real;
        this.imaginary = imaginary;
        this.names = names;
    }

    /** The modes of a simulation that stands at its steady state, the fastest growing first. */
    static List<FlowMode> near(
            MixedSimulation steady, Flow flow, FlowSolution base, double angularFrequency, int count) {
        MixedSimulation.Linearised small = steady.linearised();
        List<String> names = Stream.concat(Stream.of("velocity", "pressure"), flow.scalars().stream())
                .toList();
        // M dx/dt + J x = 0, so the eigenvalues of J x = λ M x are -σ - iω.
        return Eigenpair.nearest(small.jacobian(), small.mass(), 0, -angularFrequency, count).stream()
                .map(pair -> new FlowMode(
                        base,
                        0 - pair.value(),
                        0 - pair.imaginaryValue(),
                        small.field().apply(pair.vector()),
                        small.field().apply(pair.imaginaryVector()),
                        names))
                .sorted(Comparator.comparingDouble(mode -> -mode.growthRate))
                .toList();
    }

    /** σ, in one over the unit of time. The steady flow is unstable if it is positive. */
    public double growthRate() {
        return growthRate;
    }

    /** ω, in radians per unit of time; the period is 2π/ω. It is 0 for a mode that does not oscillate. */
    public double angularFrequency() {
        return angularFrequency;
    }

    /** The steady flow that it disturbs. */
    public FlowSolution base() {
        return base;
    }

    /** The disturbance of the velocity. */
    public VectorField velocity() {
        return field("velocity").vector();
    }

    /** The disturbance of the pressure. */
    public Field pressure() {
        return field("pressure");
    }

    /** The disturbance of the temperature. */
    public Field temperature() {
        return field(Scalars.TEMPERATURE);
    }

    /** The disturbance of a field by its name. */
    public Field field(String name) {
        if (!names.contains(name))
            throw new EddyException("The mode has no field \"" + name + "\". It has " + Text.names(names) + ".");
        return real.part(names.indexOf(name));
    }

    /**
     * The same mode when its oscillation has gone on by this angle, without its growth. At -π/2 its fields are the
     * imaginary part of û.
     */
    public FlowMode atPhase(double angle) {
        return new FlowMode(
                base,
                growthRate,
                angularFrequency,
                mixture(Math.cos(angle), -Math.sin(angle)),
                mixture(Math.sin(angle), Math.cos(angle)),
                names);
    }

    private Field mixture(double ofReal, double ofImaginary) {
        double[] values = real.values();
        Vectors.combine(values, ofReal, values, ofImaginary, imaginary.values());
        return real.space().field(values);
    }

    @Override
    public String toString() {
        return "mode with the growth rate " + Text.number(growthRate) + " and the angular frequency "
                + Text.number(angularFrequency);
    }
}
