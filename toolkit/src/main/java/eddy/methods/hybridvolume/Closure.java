package eddy.methods.hybridvolume;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.KEpsilon;
import eddy.flow.Rheology;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.StepLimits;
import eddy.mesh.Mesh;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The viscosity of a flow, and the sources of k and ε. Equation numbers are those of Busto, Dumbser and Río-Martín
 * (2021).
 */
final class Closure {
    /** The places of k and ε among the variables of a plane flow. */
    static final int K = 2, EPSILON = 3;

    /** The least k and ε beside a wall with damping, where the sources would take them below the range of numbers. */
    private static final double WALL_FLOOR = 1e-14;
    /** The part by which k may grow in a default step, as the shear is frozen meanwhile. */
    private static final double GROWTH = 0.15;

    final boolean turbulent;
    final boolean damped;
    /** Whether the stress has ∇uᵀ. With a constant viscosity that part has no divergence, and is left out. */
    final boolean transposed;
    /** At each point; zero in a laminar flow. */
    final double[] eddy;

    private final Flow flow;
    private final double nu;
    private final @Nullable Rheology rheology;
    private final KEpsilon.Constants c;
    private final double[] wallDistance;
    private final double splittingRate;

    Closure(Flow flow, Mesh mesh, double[] points) {
        this.flow = flow;
        KEpsilon model = flow.turbulence().orElse(KEpsilon.standard());
        nu = flow.typicalViscosity();
        rheology = flow.medium().rheology().orElse(null);
        turbulent = flow.turbulence().isPresent();
        damped = model.isDamped();
        transposed = turbulent ? model.hasTranspose() : rheology != null;
        c = model.constants();
        eddy = new double[points.length / 3];
        wallDistance = damped ? wallDistance(mesh, points) : new double[0];
        // The projection makes the fluid slip along walls by dt ∇p; this keeps that of the order of the cells' size.
        splittingRate = 50 * nu / (flow.geometry().length() * StepLimits.meanCell(mesh));
    }

    /** To the nearest face that has a given velocity along itself. */
    private double[] wallDistance(Mesh mesh, double[] points) {
        BoundarySites given = BoundarySites.of(mesh, flow.conditions(), BoundarySites.centres(mesh, f -> f))
                .only(Condition.Kind.VALUE);
        double[][] u = given.values(0);
        double[] distance = new double[eddy.length];
        Arrays.fill(distance, Double.POSITIVE_INFINITY);
        for (int s = 0; s < given.count(); s++) {
            double nx = given.normal(s, 0), ny = given.normal(s, 1);
            if (Math.abs(u[0][s] * nx + u[1][s] * ny) > 1e-9 * Math.hypot(u[0][s], u[1][s])) continue;
            Vector centre = mesh.faces().centre(given.face(s));
            for (int i = 0; i < distance.length; i++) {
                double x = points[3 * i] - centre.x(), y = points[3 * i + 1] - centre.y();
                double across = x * nx + y * ny, along = Math.max(0, Math.abs(y * nx - x * ny) - given.measure(s) / 2);
                distance[i] = Math.min(distance[i], Math.sqrt(across * across + along * along));
            }
        }
        return distance;
    }

    /** Whether the molecular viscosity needs the shear. */
    boolean dependsOnShear() {
        return rheology != null;
    }

    double molecular(double shearSquared) {
        return rheology == null ? nu : rheology.viscosity(Math.sqrt(shearSquared));
    }

    /** f_μ of (12). */
    private double damping(int i, double k, double epsilon) {
        if (!damped) return 1;
        double near = Math.expm1(-0.0165 * Math.sqrt(k) * wallDistance[i] / nu);
        return near * near * (1 + 20.5 * nu * epsilon / (k * k));
    }

    void updateEddy(double[] k, double[] epsilon) {
        double cMu = c.cMu();
        Parallel.range(eddy.length, CellBlocks.GRAIN, (from, to) -> {
            if (damped)
                for (int i = from; i < to; i++) eddy[i] = cMu * damping(i, k[i], epsilon[i]) * k[i] * k[i] / epsilon[i];
            else for (int i = from; i < to; i++) eddy[i] = cMu * k[i] * k[i] / epsilon[i];
        });
    }

    /** (41) to (45), at as many points as there are values of the squared shear. */
    void react(double[] k, double[] epsilon, double[] shearSquared, double dt) {
        double floor = damped ? WALL_FLOOR : 1e-140;
        Parallel.range(shearSquared.length, CellBlocks.GRAIN / 8, (from, to) -> {
            for (int i = from; i < to; i++) {
                double energy = k[i] < floor ? floor : k[i], dissipation = epsilon[i] < floor ? floor : epsilon[i];
                double f = damping(i, energy, dissipation), c1 = c.c1(), c2 = c.c2(), ratio = energy / dissipation;
                if (damped) {
                    double small = 0.05 / f, reynolds = energy * ratio / nu;
                    c1 *= 1 + small * small * small;
                    c2 = Math.max(1.01, -c2 * Math.expm1(-reynolds * reynolds));
                }
                double production = dt * c.cMu() * f * shearSquared[i] * ratio, decay = dt / ratio;
                double growth = growthOfRatio((c1 - 1) * production, (c2 - 1) * decay);
                energy *= exp(production * growth - decay / growth);
                dissipation = energy / (ratio * growth);
                k[i] = energy < floor ? floor : energy;
                epsilon[i] = dissipation < floor ? floor : dissipation;
            }
        });
    }

    /**
     * eˣ at the one root of x + a eˣ - b e⁻ˣ, which is (41) for the change x of ln(k/ε). Newton's steps are at most 1.
     */
    static double growthOfRatio(double a, double b) {
        double x = (b - a) / (1 + a + b);
        for (int iteration = 0; iteration < 2000; iteration++) {
            double e = exp(x), up = a * e, down = b / e;
            double step = (down - up - x) / (1 + up + down);
            if (!(Math.abs(step) > 1e-8)) return e * (1 + step);
            x += step > 1 ? 1 : step < -1 ? -1 : step;
        }
        return Double.NaN;
    }

    /** A short step changes k and ε little, and the series is then exact to round-off. */
    private static double exp(double x) {
        if (!(Math.abs(x) < 0.01)) return Math.exp(x);
        double squared = x * x;
        return 1
                + (x
                        + squared
                                * (0.5
                                        + x * (1.0 / 6)
                                        + squared * (1.0 / 24 + x * (1.0 / 120) + squared * (1.0 / 720))));
    }

    /** The default time step, given the inverse of that which convection allows. */
    double timeStep(double convectiveRate, double[][] w, double[] shearSquared) {
        double fastest = 0;
        for (int i = 0; i < shearSquared.length && turbulent; i++) {
            double rate = (eddy[i] * shearSquared[i] + (damped ? 0 : w[EPSILON][i] / 4)) / w[K][i];
            if (rate > fastest) fastest = rate;
        }
        return 1 / Math.max(convectiveRate + splittingRate, fastest / GROWTH);
    }
}
