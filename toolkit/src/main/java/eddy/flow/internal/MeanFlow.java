package eddy.flow.internal;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.linalg.Operator;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Holds the fluid's mean velocity along the periodic directions, by a uniform force. The force is no unknown of the
 * system: the state is given the right mean, and each correction is freed of what would change that.
 */
final class MeanFlow {
    private final Formula mean;
    private final List<Vector> directions;
    private final double volume;
    /**
     * For each direction: the integrals of the test functions along it, the same without the given unknowns, and a
     * uniform flow in the others.
     */
    private final double[][] integrals, loads, uniform;

    /** The weight is that of an integral over the fluid. */
    MeanFlow(Formula mean, Space space, Formula weight, Dirichlet given) {
        this.mean = mean;
        directions = Periods.directions(space.mesh());
        volume = integral(space.mesh(), weight);
        int count = directions.size();
        integrals = new double[count][];
        loads = new double[count][];
        uniform = new double[count][];
        for (int d = 0; d < count; d++) {
            Formula along = vector(IntStream.range(0, space.mesh().dimension())
                    .mapToDouble(directions.get(d)::get)
                    .toArray());
            integrals[d] = Form.of(dot(along, space.test(MixedSystem.VELOCITY)).times(weight))
                    .vector();
            loads[d] = integrals[d].clone();
            uniform[d] = Arrays.copyOf(
                    space.part(MixedSystem.VELOCITY).interpolate(along).values(), space.size());
            given.clear(loads[d]);
            given.clear(uniform[d]);
        }
    }

    /** The weights c for which rows · (Σ c columns) is wanted. */
    private static double[] weights(double[][] rows, double[][] columns, double[] wanted) {
        DMatrixRMaj products = new DMatrixRMaj(rows.length, rows.length), weights = new DMatrixRMaj(rows.length, 1);
        for (int i = 0; i < rows.length; i++)
            for (int j = 0; j < rows.length; j++) products.set(i, j, Vectors.dot(rows[i], columns[j]));
        CommonOps_DDRM.solve(products, new DMatrixRMaj(wanted), weights);
        return weights.data;
    }

    private static double[] products(double[][] rows, double[] vector) {
        return Arrays.stream(rows).mapToDouble(row -> Vectors.dot(row, vector)).toArray();
    }

    /** Adds the uniform flow that gives a state the mean of a time. */
    void impose(double[] state, double time) {
        double[] lacking = products(integrals, state);
        for (int d = 0; d < lacking.length; d++)
            lacking[d] = volume * mean.vectorAt(0, 0, 0, time).dot(directions.get(d)) - lacking[d];
        double[] weights = weights(integrals, uniform, lacking);
        for (int d = 0; d < weights.length; d++) Vectors.add(state, weights[d], uniform[d]);
    }

    /** An inverse of the Jacobian whose results have no mean: the response to a force makes up for it. */
    Operator constrained(Operator inverse) {
        double[][] responses = new double[loads.length][loads[0].length];
        for (int d = 0; d < loads.length; d++) inverse.apply(loads[d], responses[d]);
        return (residual, correction) -> {
            inverse.apply(residual, correction);
            double[] weights = weights(integrals, responses, products(integrals, correction));
            for (int d = 0; d < weights.length; d++) Vectors.add(correction, -weights[d], responses[d]);
        };
    }

    /** The force that the residual of a solved state amounts to. It is taken out of the residual. */
    Vector takeForce(double[] residual) {
        double[] weights = weights(uniform, loads, products(uniform, residual));
        Vector force = new Vector(0, 0);
        for (int d = 0; d < weights.length; d++) {
            Vectors.add(residual, -weights[d], integrals[d]);
            force = force.plus(directions.get(d).times(weights[d]));
        }
        return force;
    }
}
