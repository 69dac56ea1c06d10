package eddy.methods.segregateddg;

import static eddy.methods.segregateddg.Fluxes.UX;
import static eddy.methods.segregateddg.Fluxes.UY;
import static eddy.methods.segregateddg.Fluxes.VX;
import static eddy.methods.segregateddg.Fluxes.VY;
import static eddy.methods.segregateddg.Horner.WIDTH;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.KEpsilon;
import eddy.flow.Transport;
import eddy.flow.internal.WallLaw;
import eddy.linalg.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The k-ε model for K = ln k and E = ln ε (4, 5), with its wall functions (8 to 13). */
final class Turbulence {
    /**
     * The excess of K over all means nearby at which the terms with |∇K|² and |∇E|² begin to fade; at twice that they
     * are gone.
     */
    private static final double OVERSHOOT = 0.5;

    final Carried k;
    final Carried epsilon;
    /** The eddy viscosity at each point. */
    final double[] eddy;

    private final Patches patches;
    private final KEpsilon.Constants c;
    private final @Nullable WallLaw[] walls;
    /** Whether the stated sources are already those of the logarithms. */
    private final boolean[] relative = new boolean[2];

    /** The modes of 2K - E. */
    private final double[] exponent;

    Turbulence(Flow flow, KEpsilon model, Fluxes momentum, SegregatedDg method) {
        patches = momentum.patches;
        c = model.constants();

        k = logarithm(flow, "k", 0, momentum, method, relative);
        epsilon = logarithm(flow, "epsilon", 1, momentum, method, relative);
        eddy = patches.perPoint();
        exponent = new double[k.unknown.now.length];

        walls = new WallLaw[patches.faces.count()];
        model.wallFunctions().forEach((name, distance) -> {
            for (int f : patches.mesh.boundary(name)) {
                walls[f] = new WallLaw(distance, flow.viscosity(), c.cMu());
                momentum.sides[f] = Fluxes.Side.SLIP;
                k.unknown.fluxes.sides[f] = Fluxes.Side.FLUX;
                epsilon.unknown.fluxes.sides[f] = Fluxes.Side.VALUE;
            }
        });
    }

    /** A manufactured source is divided by the exact solution, which makes it the residual of (4). */
    private static Carried logarithm(
            Flow flow, String name, int index, Fluxes momentum, SegregatedDg method, boolean[] relative) {
        Transport problem = flow.scalar(name);
        relative[index] = problem.manufactured().isPresent();
        Formula source = problem.manufactured()
                .map(exact -> problem.source().over(exact))
                .orElse(problem.source());
        return new Carried(name, problem, true, source, momentum.patches, momentum.wind, method);
    }

    /** Finds the eddy viscosity, the two diffusivities (35) and the walls' friction from the present K and E. */
    void predict(double[] friction) {
        double[] dk = k.unknown.fluxes.diffusivity, de = epsilon.unknown.fluxes.diffusivity;
        double overK = 1 / c.sigmaK(), overE = 1 / c.sigmaEpsilon();
        Vectors.combine(exponent, 2, k.unknown.now, -1, epsilon.unknown.now);
        double[][] one = {eddy};
        patches.groups.each((group, worker) -> k.unknown.fluxes.polynomials.values(group, exponent, one, worker));
        Parallel.range(eddy.length, 4096, (from, to) -> {
            for (int p = from; p < to; p++) {
                eddy[p] = c.cMu() * Math.exp(eddy[p]);
                dk[p] = k.molecular + eddy[p] * overK;
                de[p] = k.molecular + eddy[p] * overE;
            }
        });
        for (int f : patches.boundary) {
            WallLaw wall = walls[f];
            int patch = patches.side(f, 0);
            for (int p = patches.start[patch]; wall != null && p < patches.end[patch]; p++)
                friction[p] = wall.friction(Math.exp(k.value(patch, p)));
        }
    }

    /**
     * The right-hand sides of (4), from the present K and E and this velocity. Damping adds a multiple of the change
     * from those to the left-hand side.
     */
    void sources(Unknown velocity, double time, boolean damped) {
        k.update(time);
        epsilon.update(time);
        eachCell(velocity, (cell, u, a, b, lane) -> sources(cell, u, a, b, lane, damped));
    }

    /** The work on a cell, given the samples of the velocity, K and E in its group. */
    private interface CellWork {
        void run(int cell, double[] u, double[] k, double[] e, int lane);
    }

    private void eachCell(Unknown velocity, CellWork work) {
        patches.groups.each((group, worker) -> {
            double[] u = velocity.fluxes.polynomials.inside(group, velocity.now, worker);
            double[] a = k.unknown.fluxes.polynomials.inside(group, k.unknown.now, worker);
            double[] b = epsilon.unknown.fluxes.polynomials.inside(group, epsilon.unknown.now, worker);
            for (int lane = 0; lane < Math.min(WIDTH, patches.cells - WIDTH * group); lane++)
                work.run(patches.groups.cellAt[WIDTH * group + lane], u, a, b, lane);
        });
    }

    private void sources(int cell, double[] u, double[] a, double[] b, int lane, boolean damped) {
        Fluxes fk = k.unknown.fluxes, fe = epsilon.unknown.fluxes;
        int stride = fk.polynomials.stride;
        double ceiling = ceiling(cell);
        for (int q = 0; q < patches.points(cell); q++) {
            int p = patches.start[cell] + q, at = stride * q + lane;
            double decay = Math.exp(b[at] - a[at]);
            double growth = c.cMu() * shear(u, 2 * stride * q + lane) / decay;
            // At a peak that the cells do not resolve, D |∇K|² would outgrow the diffusion that it belongs to,
            // whatever the step.
            double trust = Math.max(0, Math.min(1, 2 - (a[at] - ceiling) / OVERSHOOT));
            double steepK = trust * fk.diffusivity[p] * (a[at + UX] * a[at + UX] + a[at + UY] * a[at + UY]),
                    steepE = trust * fe.diffusivity[p] * (b[at + UX] * b[at + UX] + b[at + UY] * b[at + UY]);
            fk.data[0][p] = steepK + growth - decay + stated(0, k.stated[p], a[at]);
            fe.data[0][p] = steepE + c.c1() * growth - c.c2() * decay + stated(1, epsilon.stated[p], b[at]);

            if (!damped) continue;
            fk.damping[p] = fe.damping[p] = c.c1() * growth + c.c2() * decay + Math.max(steepK, steepE);
            fk.data[0][p] += fk.damping[p] * a[at];
            fe.data[0][p] += fe.damping[p] * b[at];
        }
    }

    /** The largest mean of K in a cell and its neighbours. */
    private double ceiling(int cell) {
        double[] now = k.unknown.now;
        int n = k.unknown.fluxes.modes;
        double largest = now[cell * n];
        for (int j = 0; j < 2 * patches.mesh.shape(cell).faceCount(); j++) {
            int other = patches.faces.cell(patches.faces.of(cell, j / 2), j % 2);
            if (other >= 0) largest = Math.max(largest, now[other * n]);
        }
        return largest;
    }

    private double stated(int index, double source, double logarithm) {
        return source == 0 || relative[index] ? source : source * Math.exp(-logarithm);
    }

    /** Solves for K, and then for E with the wall values that follow from it. */
    void solve(double time) {
        for (Carried scalar : List.of(k, epsilon)) {
            Fluxes fluxes = scalar.unknown.fluxes;
            for (int f : patches.boundary) {
                WallLaw wall = walls[f];
                int patch = patches.side(f, 0);
                for (int p = patches.start[patch]; p < patches.end[patch]; p++) {
                    if (fluxes.sides[f] == Fluxes.Side.FLUX)
                        fluxes.data[0][p] = wall != null || scalar.stated[p] == 0
                                ? 0
                                : scalar.stated[p] * Math.exp(-scalar.value(patch, p));
                    else if (wall == null) fluxes.data[0][p] = scalar.logarithm(scalar.stated[p], patches, p, time);
                    else fluxes.data[0][p] = Math.log(wall.dissipation(Math.exp(k.value(patch, p))));
                }
            }
            scalar.unknown.solve();
        }
    }

    /** The production over the eddy viscosity, from the velocity's values and gradients. */
    private static double shear(double[] u, int at) {
        double across = u[at + UY] + u[at + VX];
        return 2 * u[at + UX] * u[at + UX] + 2 * u[at + VY] * u[at + VY] + across * across;
    }

    /** The fastest rate at which production and dissipation change E. */
    double rate(Unknown velocity) {
        double[] rates = new double[patches.cells];
        int stride = k.unknown.fluxes.polynomials.stride;
        eachCell(velocity, (cell, u, a, b, lane) -> {
            for (int q = 0; q < patches.points(cell); q++) {
                double decay = Math.exp(b[stride * q + lane] - a[stride * q + lane]);
                double growth = c.cMu() * shear(u, 2 * stride * q + lane) / decay;
                rates[cell] = Math.max(rates[cell], c.c1() * growth + c.c2() * decay);
            }
        });
        return Vectors.maxNorm(rates);
    }

    /** Adds k and ε, their logarithms, and the total viscosity. */
    void addTo(FlowSolution solution) {
        for (Carried scalar : List.of(k, epsilon)) {
            solution.with(scalar.name, patches.field(scalar.unknown.now, Math::exp));
            solution.with("log " + scalar.name, patches.field(scalar.unknown.now, v -> v));
        }
        Vectors.combine(exponent, 2, k.unknown.now, -1, epsilon.unknown.now);
        solution.with("viscosity", patches.field(exponent, v -> k.molecular + c.cMu() * Math.exp(v)));
    }
}
