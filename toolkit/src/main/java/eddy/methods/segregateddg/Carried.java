package eddy.methods.segregateddg;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.internal.PointSampler;
import eddy.flow.Condition;
import eddy.flow.Transport;
import eddy.flow.kit.BoundarySites;
import java.util.Arrays;

/** A temperature, a species, or the logarithm of k or ε. */
final class Carried {
    final String name;
    final Unknown unknown;
    /** The stated source in the cells, and the stated values or fluxes on the boundary. */
    final double[] stated;

    final double molecular;

    private final PointSampler sources;
    private final BoundarySites boundary;

    Carried(
            String name,
            Transport problem,
            boolean logarithm,
            Formula source,
            Patches patches,
            Fluxes.Wind wind,
            SegregatedDg method) {
        this.name = name;
        molecular = problem.diffusivity().at();
        Fluxes fluxes = new Fluxes(patches, 1, method.scalarDegree, false, wind);
        Arrays.fill(fluxes.diffusivity, molecular);
        stated = logarithm ? patches.perPoint() : fluxes.data[0];
        sources = new PointSampler(source.nodes(), patches.places(patches.pointsInside));
        boundary = patches.sites(problem.conditions());
        for (int site = 0; site < boundary.count(); site++)
            fluxes.sides[boundary.face(site)] =
                    boundary.has(site, Condition.Kind.VALUE) ? Fluxes.Side.VALUE : Fluxes.Side.FLUX;
        Formula initial = problem.initial();
        unknown = new Unknown(
                fluxes,
                patches.project(1, fluxes.modes, (a, p) -> {
                    double value = initial.value(0, patches.x[p], patches.y[p], 0, 0);
                    return logarithm ? logarithm(value, patches, p, 0) : value;
                }),
                method.tolerance);
    }

    double logarithm(double value, Patches patches, int p, double time) {
        if (value > 0) return Math.log(value);
        throw new EddyException(
                "The given " + name + " is " + Text.number(value) + " at " + new Vector(patches.x[p], patches.y[p])
                        + " and t = " + Text.number(time) + ", but the k-epsilon model needs it positive.");
    }

    void update(double time) {
        double[] inCells = sources.at(time)[0];
        System.arraycopy(inCells, 0, stated, 0, inCells.length);
        boundary.impose(time, 0, stated);
    }

    /** Writes the values at all points. */
    void values(double[] out) {
        Fluxes f = unknown.fluxes;
        double[][] one = {out};
        f.patches.groups.each((group, worker) -> f.polynomials.values(group, unknown.now, one, worker));
    }

    /** The value at a point of a patch. */
    double value(int patch, int point) {
        Fluxes f = unknown.fluxes;
        return f.patches.value(patch, point, unknown.now, f.patches.owner[patch] * f.modes, f.modes);
    }
}
