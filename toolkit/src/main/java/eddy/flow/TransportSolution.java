package eddy.flow;

import static eddy.fem.Forms.integral;

import eddy.fem.Field;

/** A computed scalar, whatever the method. */
public final class TransportSolution extends Solution {
    private final Transport transport;

    /** A method's result. The mesh of the field must have the problem's boundary names. */
    public TransportSolution(Transport transport, double time, Field scalar) {
        super(time);
        this.transport = transport;
        scalar.formula().ofRank(0, "The solution of a transport problem");
        fields.put("scalar", scalar.atTime(time));
    }

    /** For methods: adds a further field, and returns this solution. */
    public TransportSolution with(String name, Field field) {
        fields.put(name, field.atTime(time()));
        return this;
    }

    /** The scalar φ. */
    public Field scalar() {
        return field("scalar");
    }

    /** ∫ φ. */
    public double total() {
        return integral(scalar());
    }

    /**
     * What leaves through a boundary in unit time, carried and diffused: ∫ (u φ - D ∇φ)·n, with the given value or flux where
     * there is one. In a steady state the outflows add up to the source.
     */
    public double outflow(String boundary) {
        return new Outflows(transport, scalar(), steady).through(boundary);
    }
}
