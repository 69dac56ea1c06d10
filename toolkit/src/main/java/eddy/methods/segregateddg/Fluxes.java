package eddy.methods.segregateddg;

import eddy.fem.internal.Modes;
import eddy.mesh.Faces;
import eddy.mesh.Shape;

/**
 * Convection (21 to 24) and symmetric interior penalty (25 to 31) at single points, for a scalar or a velocity. The input is
 * the value and the gradient of each component, and the output what multiplies those of the test function. The owner fills
 * the arrays of coefficients and data.
 */
final class Fluxes {
    /** What holds on a boundary face. The data of the three are the value, the flux into the domain, and none. */
    enum Side {
        VALUE,
        FLUX,
        SLIP
    }

    /** The convecting velocity at each point, and the speed at which it leaves at points of the boundary. */
    record Wind(double[] u, double[] v, double[] through) {}

    final Patches patches;
    final int components;
    final int modes;
    final Wind wind;
    final Side[] sides;
    final double[] diffusivity;
    /** In a cell, the factor of the unknown; on a slip face, the friction. */
    final double[] damping;
    /** For each component: in a cell the source, and on the boundary the data. */
    final double[][] data;

    /**
     * The share of the flow out through a slip face that counts as friction. The wall holds only weakly, and without a
     * convective term what leaks gains energy; one half takes just that away.
     */
    double leakage;

    /** 1 if the stress has ∇uᵀ, else 0. */
    private final double transposed;
    /** For each face, the penalty (27) without the diffusivity. */
    private final double[] penalty;

    Fluxes(Patches patches, int components, int degree, boolean transposed, Wind wind) {
        this.patches = patches;
        this.components = components;
        this.transposed = transposed ? 1 : 0;
        this.wind = wind;
        modes = Modes.count(degree);
        diffusivity = patches.perPoint();
        damping = patches.perPoint();
        data = new double[components][diffusivity.length];
        Faces faces = patches.faces;
        sides = new Side[faces.count()];
        penalty = new double[faces.count()];
        for (int f = 0; f < faces.count(); f++) {
            int count = faces.isBoundary(f) ? 1 : 2;
            for (int side = 0; side < count; side++) {
                int c = faces.cell(f, side);
                double factor = patches.mesh.shape(c) == Shape.TRIANGLE ? 3 * modes : 4 * (degree + 1) * (degree + 1);
                penalty[f] = Math.max(penalty[f], factor * faces.measure(f) / (count * patches.area[c]));
            }
        }
    }

    /** The terms in a cell. Here and on the boundary, the data count with a factor: 1 in a residual, 0 in the operator. */
    void cell(int p, double[] in, double[] out, double given) {
        double d = diffusivity[p], u = wind.u[p], v = wind.v[p];
        out[0] = damping[p] * in[0] - given * data[0][p];
        out[1] = d * (1 + transposed) * in[1] - u * in[0];
        out[2] = d * (in[2] + transposed * in[4]) - v * in[0];
        if (components == 1) return;
        out[3] = damping[p] * in[3] - given * data[1][p];
        out[4] = d * (in[4] + transposed * in[2]) - u * in[3];
        out[5] = d * (1 + transposed) * in[5] - v * in[3];
    }

    /** The stress times the normal, over the diffusivity, of component 0 or 1. */
    private double traction(double[] in, int a, double nx, double ny) {
        return in[3 * a + 1] * nx + in[3 * a + 2] * ny + transposed * (in[1 + a] * nx + in[4 + a] * ny);
    }

    /** The term that makes the form symmetric, for a jump (a, b). */
    private void adjoint(double[] out, double factor, double a, double b, double nx, double ny) {
        out[1] = factor * (1 + transposed) * a * nx;
        out[2] = factor * (a * ny + transposed * b * nx);
        out[4] = factor * (b * nx + transposed * a * ny);
        out[5] = factor * (1 + transposed) * b * ny;
    }

    /** The terms on an interior face, at the point p of side 0 and q of side 1. */
    void face(int f, int p, int q, double[] in, double[] other, double[] out, double[] otherOut) {
        double nx = patches.nx[p], ny = patches.ny[p], dp = diffusivity[p], dq = diffusivity[q];
        double wp = wind.u[p] * nx + wind.v[p] * ny, wq = wind.u[q] * nx + wind.v[q] * ny;
        // Λ of (24) is 1 for a scalar and 2 for the velocity.
        double stiffness = penalty[f] * (dp > dq ? dp : dq) + 0.5 * components * Math.max(Math.abs(wp), Math.abs(wq));
        for (int a = 0; a < components; a++) {
            out[3 * a] = stiffness * (in[3 * a] - other[3 * a])
                    + 0.5
                            * (wp * in[3 * a]
                                    + wq * other[3 * a]
                                    - dp * traction(in, a, nx, ny)
                                    - dq * traction(other, a, nx, ny));
            otherOut[3 * a] = -out[3 * a];
        }
        adjoint(out, -0.5 * dp, in[0] - other[0], in[3] - other[3], nx, ny);
        adjoint(otherOut, -0.5 * dq, in[0] - other[0], in[3] - other[3], nx, ny);
    }

    /** The terms on a boundary face. */
    void boundary(int f, int p, double[] in, double[] out, double given) {
        stress(f, p, in, out, given);
        double w = wind.through[p];
        for (int a = 0; a < components; a++)
            out[3 * a] += w * (w < 0 && sides[f] == Side.VALUE ? given * data[a][p] : in[3 * a]);
    }

    /** Those of them that diffuse. The factors of the test function's value are the flux out of the domain. */
    void stress(int f, int p, double[] in, double[] out, double given) {
        double nx = patches.nx[p], ny = patches.ny[p], d = diffusivity[p];
        double a = given * data[0][p], b = components == 1 ? 0 : given * data[1][p];
        if (sides[f] == Side.FLUX) {
            // An opening's condition is on ν ∂u/∂n, so the transposed part of the stress is not given.
            out[0] = -a - d * transposed * (in[1] * nx + in[4] * ny);
            out[3] = -b - d * transposed * (in[2] * nx + in[5] * ny);
            adjoint(out, 0, 0, 0, nx, ny);
        } else if (sides[f] == Side.VALUE) {
            out[0] = d * (penalty[f] * (in[0] - a) - traction(in, 0, nx, ny));
            out[3] = d * (penalty[f] * (in[3] - b) - traction(in, 1, nx, ny));
            adjoint(out, -d, in[0] - a, in[3] - b, nx, ny);
        } else {
            double across = in[0] * nx + in[3] * ny;
            double push = d * (penalty[f] * across - nx * traction(in, 0, nx, ny) - ny * traction(in, 1, nx, ny))
                    - damping[p] * across;
            double drag = damping[p] + leakage * Math.max(0, wind.u[p] * nx + wind.v[p] * ny);
            out[0] = push * nx + drag * in[0];
            out[3] = push * ny + drag * in[3];
            adjoint(out, -d, across * nx, across * ny, nx, ny);
        }
    }
}
