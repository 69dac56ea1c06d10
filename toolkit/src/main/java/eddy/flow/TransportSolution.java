package eddy.flow;

import static eddy.expr.Formulas.dot;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;

import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Form;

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

    /** What leaves through a boundary in unit time, carried and diffused: ∫ (u φ - D ∇φ)·n. */
    public double outflow(String boundary) {
        Formula flux = transport.velocity().times(scalar()).minus(transport.diffusiveFlux(scalar()));
        return Form.of(mesh(), onBoundary(dot(flux, normal()), boundary))
                .at(time())
                .value();
    }
}
