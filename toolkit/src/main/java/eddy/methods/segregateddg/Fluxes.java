package eddy.methods.segregateddg;

import static eddy.methods.segregateddg.Horner.WIDTH;

import eddy.fem.internal.Modes;
import eddy.mesh.Faces;
import eddy.mesh.Shape;

/**
 * Convection (21 to 24) and symmetric interior penalty (25 to 31) for a scalar or a velocity. The input at a point is
 * the value and the gradient of each component, and the output what multiplies those of the test function. In cells and on
 * interior faces, the output replaces the samples of {@link Polynomials}. The owner fills the arrays of coefficients and data.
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

    /** Where a point's samples are, after the value of the first component, u. A scalar is like u. */
    static final int UX = WIDTH, UY = 2 * WIDTH, V = 3 * WIDTH, VX = 4 * WIDTH, VY = 5 * WIDTH;

    final Patches patches;
    final Polynomials polynomials;
    final int components;
    final int modes;
    final Wind wind;
    final Side[] sides;
    final double[] diffusivity;
    /** In a cell, the factor of a scalar; on a slip face, the friction. */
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
        polynomials = new Polynomials(patches, components, degree);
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

    /**
     * The terms in a cell, whose samples begin at an index. Here and on the boundary, the data count with a factor: 1 in a
     * residual, 0 in the operator.
     */
    void cell(int c, double[] s, int first, double given) {
        int from = patches.start[c], to = patches.end[c];
        if (components == 1) scalarCell(from, to, s, first);
        else velocityCell(from, to, s, first);
        if (given == 0) return;
        for (int a = 0; a < components; a++)
            for (int p = from, at = first + V * a; p < to; p++, at += polynomials.stride) s[at] -= given * data[a][p];
    }

    private void scalarCell(int from, int to, double[] s, int first) {
        for (int p = from, at = first; p < to; p++, at += V) {
            double d = diffusivity[p], value = s[at];
            s[at] = damping[p] * value;
            s[at + UX] = d * s[at + UX] - wind.u[p] * value;
            s[at + UY] = d * s[at + UY] - wind.v[p] * value;
        }
    }

    private void velocityCell(int from, int to, double[] s, int first) {
        for (int p = from, at = first; p < to; p++, at += 2 * V) {
            double d = diffusivity[p], normal = d * (1 + transposed), windX = wind.u[p], windY = wind.v[p];
            double u = s[at], v = s[at + V], uy = s[at + UY], vx = s[at + VX];
            s[at] = s[at + V] = 0;
            s[at + UX] = normal * s[at + UX] - windX * u;
            s[at + UY] = d * (uy + transposed * vx) - windY * u;
            s[at + VX] = d * (vx + transposed * uy) - windX * v;
            s[at + VY] = normal * s[at + VY] - windY * v;
        }
    }

    /** The terms on an interior face, with the samples of side 0 in s from i on, and those of side 1 in t from j on. */
    void face(int f, double[] s, int i, double[] t, int j) {
        if (components == 1) scalarFace(f, s, i, t, j);
        else velocityFace(f, s, i, t, j);
    }

    private void scalarFace(int f, double[] s, int i, double[] t, int j) {
        int from = patches.start[patches.side(f, 0)], to = patches.end[patches.side(f, 0)];
        for (int p = from, q = to; p < to; p++, q++, i += V, j += V) {
            double nx = patches.nx[p], ny = patches.ny[p], dp = diffusivity[p] / 2, dq = diffusivity[q] / 2;
            double wp = (wind.u[p] * nx + wind.v[p] * ny) / 2, wq = (wind.u[q] * nx + wind.v[q] * ny) / 2;
            double stiffness = 2 * penalty[f] * Math.max(dp, dq) + Math.max(Math.abs(wp), Math.abs(wq));
            double jump = s[i] - t[j];
            double flux = stiffness * jump
                    + (wp * s[i] + wq * t[j])
                    - (dp * s[i + UX] + dq * t[j + UX]) * nx
                    - (dp * s[i + UY] + dq * t[j + UY]) * ny;
            s[i] = flux;
            t[j] = -flux;
            // The term that makes the form symmetric.
            s[i + UX] = -dp * jump * nx;
            s[i + UY] = -dp * jump * ny;
            t[j + UX] = -dq * jump * nx;
            t[j + UY] = -dq * jump * ny;
        }
    }

    private void velocityFace(int f, double[] s, int i, double[] t, int j) {
        int from = patches.start[patches.side(f, 0)], to = patches.end[patches.side(f, 0)];
        for (int p = from, q = to; p < to; p++, q++, i += 2 * V, j += 2 * V) {
            double nx = patches.nx[p], ny = patches.ny[p], dp = diffusivity[p] / 2, dq = diffusivity[q] / 2;
            double wp = (wind.u[p] * nx + wind.v[p] * ny) / 2, wq = (wind.u[q] * nx + wind.v[q] * ny) / 2;
            // Λ of (24) is 2 for the velocity, and 1 for a scalar.
            double stiffness = 2 * (penalty[f] * Math.max(dp, dq) + Math.max(Math.abs(wp), Math.abs(wq)));
            double jumpU = s[i] - t[j], jumpV = s[i + V] - t[j + V];
            double ux = dp * s[i + UX] + dq * t[j + UX], uy = dp * s[i + UY] + dq * t[j + UY];
            double vx = dp * s[i + VX] + dq * t[j + VX], vy = dp * s[i + VY] + dq * t[j + VY];
            double normalX = (1 + transposed) * nx, normalY = (1 + transposed) * ny;
            double fluxU = stiffness * jumpU + (wp * s[i] + wq * t[j]) - ux * normalX - (uy + transposed * vx) * ny;
            double fluxV =
                    stiffness * jumpV + (wp * s[i + V] + wq * t[j + V]) - vy * normalY - (vx + transposed * uy) * nx;
            s[i] = fluxU;
            t[j] = -fluxU;
            s[i + V] = fluxV;
            t[j + V] = -fluxV;
            // The term that makes the form symmetric: the stress of the jump times the normal.
            double xx = -jumpU * normalX, xy = -(jumpU * ny + transposed * jumpV * nx);
            double yy = -jumpV * normalY, yx = -(jumpV * nx + transposed * jumpU * ny);
            s[i + UX] = dp * xx;
            s[i + UY] = dp * xy;
            s[i + VX] = dp * yx;
            s[i + VY] = dp * yy;
            t[j + UX] = dq * xx;
            t[j + UY] = dq * xy;
            t[j + VX] = dq * yx;
            t[j + VY] = dq * yy;
        }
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

    /** The terms on a boundary face, with two arrays of six numbers to work in. */
    void boundary(int f, double[] s, int first, double given, double[] in, double[] out) {
        int from = patches.start[patches.side(f, 0)], to = patches.end[patches.side(f, 0)];
        for (int p = from, at = first; p < to; p++, at += polynomials.stride) {
            for (int k = 0; k < 3 * components; k++) in[k] = s[at + WIDTH * k];
            stress(f, p, in, out, given);
            double w = wind.through[p];
            for (int a = 0; a < components; a++)
                out[3 * a] += w * (w < 0 && sides[f] == Side.VALUE ? given * data[a][p] : in[3 * a]);
            for (int k = 0; k < 3 * components; k++) s[at + WIDTH * k] = out[k];
        }
    }

    /** Those of them that diffuse, at one point. The factors of the test function's value are the flux out of the domain. */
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
