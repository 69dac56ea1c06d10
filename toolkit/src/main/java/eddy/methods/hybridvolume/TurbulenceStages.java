package eddy.methods.hybridvolume;

import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.sym;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.internal.PointSampler;
import eddy.flow.Flow;
import eddy.flow.KEpsilon;
import eddy.flow.kit.Variables;
import eddy.mesh.Mesh;
import eddy.volumes.Limiter;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The three stages by which {@link SemiImplicitHybrid} advances k and ε on a periodic Cartesian grid, to be called
 * one by one in a frozen flow. With first-order fluxes, each keeps both positive: Theorem 1 of Busto, Dumbser and
 * Río-Martín (2021). The arrays have one value for each cell, and are changed in place.
 */
public final class TurbulenceStages {
    private final CartesianGrid grid;
    private final Closure closure;
    private final Variables variables;
    private final ImplicitDiffusion[] diffusion = new ImplicitDiffusion[2];
    private final double[] speed;
    private final double[] shearSquared;

    private TurbulenceStages(Mesh mesh, Formula psi, double viscosity) {
        if (!CartesianGrid.fits(mesh) || mesh.boundary().length > 0)
            throw new EddyException("The stages need upright rectangles without a boundary, not a " + mesh
                    + ". Use domain.periodic().quadrilaterals(n).");
        grid = new CartesianGrid(mesh);
        Flow flow = Flow.on(mesh).viscosity(viscosity).turbulence(KEpsilon.standard());
        closure = new Closure(flow, mesh, grid.points);
        variables = Variables.of(flow);
        Arrays.setAll(diffusion, s -> new ImplicitDiffusion(grid.faceStencils(), grid.volumes, 1, false, true));
        speed = IntStream.range(0, grid.area.length)
                .mapToDouble(f -> {
                    Vector centre = mesh.faces().centre(f),
                            half = new Vector(-grid.axis[f], 1 - grid.axis[f]).times(grid.area[f] / 2);
                    return (psi.at(centre.x() + half.x(), centre.y() + half.y())
                                    - psi.at(centre.x() - half.x(), centre.y() - half.y()))
                            / grid.area[f];
                })
                .toArray();
        Formula strain = sym(grad(curl(psi)));
        shearSquared = new PointSampler(inner(strain, strain).times(2).nodes(), grid.points).at(0)[0];
    }

    /** In the flow of a periodic stream function, whose differences make the faces' velocities free of divergence. */
    public static TurbulenceStages of(Mesh mesh, Expression streamFunction, double viscosity) {
        return new TurbulenceStages(mesh, streamFunction.formula().ofRank(0, "A stream function"), viscosity);
    }

    /** The limit (46) on the time step. */
    public double timeStepLimit() {
        return 1 / grid.inflowRate(speed);
    }

    /** First-order upwind convection, (39). */
    public void convect(double[] k, double[] epsilon, double dt) {
        for (double[] q : checked(k, epsilon)) grid.convect(q, speed, Limiter.ZERO, dt, false);
    }

    /** Implicit diffusion by two-point fluxes, (40). */
    public void diffuse(double[] k, double[] epsilon, double dt) {
        double[][] both = checked(k, epsilon);
        closure.updateEddy(k, epsilon);
        for (int s = 0; s < 2; s++) {
            grid.diffusivity(
                    variables.get(Closure.K + s).diffusivity(),
                    variables.get(Closure.K + s).eddyShare(),
                    closure.eddy,
                    diffusion[s].diffusivity);
            diffusion[s].advance(both, s, dt);
        }
    }

    /** Production and dissipation, (41) to (45). */
    public void react(double[] k, double[] epsilon, double dt) {
        checked(k, epsilon);
        closure.react(k, epsilon, shearSquared, dt);
    }

    private double[][] checked(double[] k, double[] epsilon) {
        if (k.length != grid.cells || epsilon.length != grid.cells)
            throw new EddyException("k and epsilon need one value for each of the " + grid.cells + " cells, not "
                    + k.length + " and " + epsilon.length + ".");
        return new double[][] {k, epsilon};
    }
}
