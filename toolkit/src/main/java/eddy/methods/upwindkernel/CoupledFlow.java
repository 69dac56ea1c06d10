package eddy.methods.upwindkernel;

import eddy.core.Vector;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.internal.CloudFields;
import eddy.flow.kit.BoundarySites;
import eddy.linalg.ConvergenceException;
import eddy.linalg.Newton;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Steady flow with u, v and p at every particle. The paper does not say how it couples them. Here continuity is ∇·u
 * - ε (Δp + ∇u:∇uᵀ - ∇·f) = 0 with ε = 1/(4ν/h² + 2|u|/h). The bracket is the pressure's Poisson equation, so it
 * vanishes for the exact flow. A wall adds 2ε/h times its normal momentum equation, which is what a half cell
 * would. In an enclosed flow a constant source, the last unknown, makes the equations compatible.
 */
final class CoupledFlow implements Steady<FlowSolution> {
    private static final int PICARD_STEPS = 8, PATIENT_STEPS = 40;

    private final Flow flow;
    private final ParticleOperators d;
    private final CloudFields fields;
    /** The points whose velocity is given. */
    private final BitSet held = new BitSet();

    private final int n, pin;
    private final double viscosity, inertia;
    private final double[] x, known;

    CoupledFlow(Flow flow, ParticleOperators operators, CloudFields fields) {
        this.flow = flow;
        this.fields = fields;
        d = operators;
        n = d.cloud.size();

        pin = flow.isEnclosed()
                ? 2 * n
                        + IntStream.range(n / 2, n + n / 2)
                                .map(i -> i % n)
                                .filter(i -> !d.cloud.isWall(i))
                                .findFirst()
                                .orElse(0)
                : -1;
        viscosity = flow.viscosity();
        inertia = flow.convects() ? 1 : 0;
        x = new double[3 * n + 1];
        known = new double[3 * n];
        double[] fx = d.cloud.values(flow.bodyForce().component(0)),
                fy = d.cloud.values(flow.bodyForce().component(1));
        for (int i = 0; i < n; i++) {
            Vector normal = d.cloud.normal(i), f = new Vector(fx[i], fy[i]);
            known[i] = f.x();
            known[n + i] = f.y();
            known[2 * n + i] = 2 / d.h * f.dot(normal) - d.dx.rowTimes(i, fx) - d.dy.rowTimes(i, fy);
        }
        BoundarySites walls = BoundarySites.of(d.cloud, flow.conditions());
        for (int site = 0; site < walls.count(); site++) {
            int i = walls.unknown(site);
            held.set(i, walls.has(site, Condition.Kind.VALUE));
            for (int axis = 0; axis < 2; axis++)
                known[axis * n + i] = held.get(i) ? walls.value(site, axis, 0) : walls.traction(site, axis, 0);
        }
    }

    private double[] part(double[] state, int k) {
        return Arrays.copyOfRange(state, k * n, (k + 1) * n);
    }

    /** The equations about a state. Continuity is divided by ε, and its product of gradients is kept apart. */
    private final class Linearisation {
        final double[][] u;

        Linearisation(double[] state) {
            u = new double[][] {part(state, 0), part(state, 1)};
        }

        double slope(int c, int axis, int i) {
            return inertia * (axis == 0 ? d.dx : d.dy).rowTimes(i, u[c]);
        }

        /** ∇u:∇uᵀ of a flow without divergence. */
        double product(int i) {
            return 2 * (slope(0, 1, i) * slope(1, 0, i) - slope(0, 0, i) * slope(1, 1, i));
        }

        double upwindTerm(int c, int i, double a, double b) {
            return d.upwinding(a, b, viscosity)
                    * (a * a * d.leaning.get(0).rowTimes(i, u[c])
                            + a * b * d.leaning.get(1).rowTimes(i, u[c])
                            + b * b * d.leaning.get(2).rowTimes(i, u[c]));
        }

        void momentum(RowBuilder row, double factor, int c, int i, boolean newton) {
            double a = inertia * u[0][i], b = inertia * u[1][i], e = 1e-6 * viscosity / d.h;
            d.addTransport(row, factor, i, a, b, viscosity, c * n);
            ParticleOperators.add(row, factor, c == 0 ? d.dx : d.dy, i, 2 * n);
            if (!newton) return;
            double own = upwindTerm(c, i, a, b);
            row.add(i, factor * (slope(c, 0, i) + inertia * (upwindTerm(c, i, a + e, b) - own) / e));
            row.add(n + i, factor * (slope(c, 1, i) + inertia * (upwindTerm(c, i, a, b + e) - own) / e));
        }

        void continuity(RowBuilder row, int i, boolean newton) {
            double stiffness = 4 * viscosity / (d.h * d.h) + 2 * inertia * Math.hypot(u[0][i], u[1][i]) / d.h,
                    k = newton ? 2 : 0;
            ParticleOperators.add(row, stiffness + k * slope(1, 1, i), d.dx, i, 0);
            ParticleOperators.add(row, -k * slope(1, 0, i), d.dy, i, 0);
            ParticleOperators.add(row, -k * slope(0, 1, i), d.dx, i, n);
            ParticleOperators.add(row, stiffness + k * slope(0, 0, i), d.dy, i, n);
            ParticleOperators.add(row, -1, d.laplacian, i, 2 * n);
            for (int c = 0; c < 2 && d.cloud.isWall(i); c++)
                momentum(row, 2 / d.h * d.cloud.normal(i).get(c), c, i, newton);
        }

        SparseMatrix matrix(boolean newton, boolean pinned) {
            return RowBuilder.build(3 * n, 3 * n, (r, row) -> {
                int c = r / n, i = r % n;

                if (c == 2) {
                    continuity(row, i, newton);
                    if (pinned && r == pin) row.add(r, 1 / (d.h * d.h));
                } else if (!d.cloud.isWall(i)) {
                    momentum(row, 1, c, i, newton);
                } else if (held.get(i)) {
                    row.add(r, 1);
                } else {
                    d.addNormal(row, viscosity, i, c * n);
                    row.add(2 * n + i, -d.cloud.normal(i).get(c));
                }
            });
        }
    }

    private void residual(double[] state, double[] out) {
        Linearisation about = new Linearisation(state);
        SparseMatrix a = about.matrix(false, false);
        for (int r = 0; r < 3 * n; r++)
            out[r] = a.rowTimes(r, state) - known[r] + (r < 2 * n ? 0 : state[3 * n] - about.product(r - 2 * n));
    }

    private Operator inverse(double[] state, boolean newton) {
        Operator factors = Preconditioner.factors().of(new Linearisation(state).matrix(newton, true));
        double[] response = new double[3 * n], y = new double[3 * n];
        if (pin >= 0)
            factors.apply(
                    IntStream.range(0, 3 * n)
                            .mapToDouble(r -> r < 2 * n ? 0 : 1)
                            .toArray(),
                    response);
        return (r, out) -> {
            factors.apply(Arrays.copyOf(r, 3 * n), y);
            out[3 * n] = pin < 0 ? 0 : y[pin] / response[pin];
            for (int k = 0; k < 3 * n; k++) out[k] = y[k] - out[3 * n] * response[k];
        };
    }

    /** Picard's iteration, until the velocity changes by less than a part of itself. */
    private void approach(int steps, double relaxation, double part) {
        double[] r = new double[x.length], step = new double[x.length];
        for (int k = 0; k < steps; k++) {
            residual(x, r);
            inverse(x, false).apply(r, step);
            Vectors.add(x, k == 0 ? -1 : -relaxation, step);
            if (!flow.convects()
                    || Vectors.norm(Arrays.copyOf(step, 2 * n)) <= part * Vectors.norm(Arrays.copyOf(x, 2 * n))) return;
        }
    }

    @Override
    public boolean solveSteady() {
        Newton newton = new Newton(this::residual, state -> inverse(state, true));
        approach(PICARD_STEPS, 1, 0.3);
        try {
            newton.solve(x, 1e-8);
        } catch (ConvergenceException tooFar) {
            Arrays.fill(x, 0);
            approach(PATIENT_STEPS, 0.5, 0.01);
            newton.solve(x, 1e-8);
        }
        return true;
    }

    @Override
    public List<double[]> state() {
        return List.of(x);
    }

    @Override
    public FlowSolution solution(double time) {
        return fields.solution(flow, time, d.cloud, part(x, 0), part(x, 1), part(x, 2));
    }
}
