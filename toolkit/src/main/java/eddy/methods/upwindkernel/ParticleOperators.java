package eddy.methods.upwindkernel;

import eddy.expr.Formulas;
import eddy.flow.Geometry;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.particles.Kernel;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.particles.internal.CellList;
import eddy.particles.internal.Support;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;

/**
 * The gradient (8), the Laplacian (9) and the upwind term. The first two are computed as the quadratic fit with the weights
 * w/r², which is the same on a square lattice and stays consistent on an oblong one. On walls and beside bodies, where the MPS
 * sums are not consistent, they come from a wider fit.
 */
final class ParticleOperators {
    private static final Kernel KERNEL = Kernel.quartic();

    final PointCloud cloud;
    final double h;
    final SparseMatrix dx, dy, laplacian;

    /** The sums over neighbours of the upwind weight times e_x², 2 e_x e_y and e_y², for the unit vector e towards them. */
    final List<SparseMatrix> leaning;

    private final UpwindKernel kernel;
    private final CellList cells;
    private final ThreadLocal<Support> scratch = ThreadLocal.withInitial(Support::new);

    ParticleOperators(Geometry geometry, int resolution, UpwindKernel kernel) {
        this.kernel = kernel;
        cloud = geometry.isMesh()
                ? PointCloud.of(geometry.mesh(resolution))
                : PointCloud.lattice(geometry.domain(), resolution);
        h = cloud.spacing();
        cells = new CellList(
                cloud.domain(), cloud.values(Formulas.formula("x")), cloud.values(Formulas.formula("y")), 2 * h);
        Operators wide = Operators.leastSquares(cloud, 2.3 * h);
        dx = derivative(wide.dx(), s -> s.ddx);
        dy = derivative(wide.dy(), s -> s.ddy);
        laplacian = derivative(wide.laplacian(), s -> s.laplacian);
        leaning = List.of(leaning((x, y) -> x * x), leaning((x, y) -> 2 * x * y), leaning((x, y) -> y * y));
    }

    private Support near(int i) {
        Support s = scratch.get();
        cells.within(cloud.x(i), cloud.y(i), 1.8 * h, s);
        return s;
    }

    private SparseMatrix derivative(SparseMatrix wide, Function<Support, double[]> part) {
        return RowBuilder.build(cloud.size(), cloud.size(), (i, row) -> {
            Support s = near(i);
            double sumX = 0, sumY = 0;
            for (int k = 0; k < s.size; k++) {
                s.weight[k] = s.index[k] == i
                        ? 0
                        : KERNEL.value(Math.sqrt(s.squaredDistance(k)) / (2 * h)) / s.squaredDistance(k);
                sumX += s.x[k];
                sumY += s.y[k];
            }
            if (s.size != 9 || Math.hypot(sumX, sumY) > 1e-6 * h || !s.fitDerivatives(false)) {
                row.add(1, wide, i);
                return;
            }
            for (int k = 0; k < s.size; k++) {
                row.add(s.index[k], part.apply(s)[k]);
                row.add(i, -part.apply(s)[k]);
            }
        });
    }

    /** Each difference is taken from the linear part, which changes nothing on a lattice. The density n0 is 5 w(h). */
    private SparseMatrix leaning(DoubleBinaryOperator direction) {
        return RowBuilder.build(cloud.size(), cloud.size(), (i, row) -> {
            if (kernel == UpwindKernel.CENTRE || cloud.isWall(i)) return;
            Support s = near(i);
            for (int k = 0; k < s.size; k++) {
                if (s.index[k] == i) continue;
                double r = Math.sqrt(s.squaredDistance(k));
                double shape = kernel == UpwindKernel.PRINTED ? KERNEL.slope(r / (2 * h)) / KERNEL.slope(0.5) : h / r;
                double w = -0.4 * shape * direction.applyAsDouble(s.x[k] / r, s.y[k] / r) / r;
                row.add(s.index[k], w);
                row.add(i, -w);
                row.add(-w * s.x[k], dx, i);
                row.add(-w * s.y[k], dy, i);
            }
        });
    }

    /** The factor of the upwind sums, times u², u v and v². */
    double upwinding(double u, double v, double diffusivity) {
        double speed = Math.sqrt(u * u + v * v);
        return speed < 1e-100 ? 0 : kernel.strength(speed * h / diffusivity, h) / speed;
    }

    /** Adds a multiple of row i of a matrix, with its columns shifted. */
    static void add(RowBuilder row, double factor, SparseMatrix a, int i, int shift) {
        for (int k = a.rowStart()[i]; k < a.rowStart()[i + 1]; k++)
            row.add(shift + a.columns()[k], factor * a.values()[k]);
    }

    /** Adds a multiple of u·∇ - D Δ at point i. */
    void addTransport(RowBuilder row, double factor, int i, double u, double v, double diffusivity, int shift) {
        double lean = factor * upwinding(u, v, diffusivity);
        add(row, factor * u, dx, i, shift);
        add(row, factor * v, dy, i, shift);
        add(row, -factor * diffusivity, laplacian, i, shift);
        add(row, lean * u * u, leaning.get(0), i, shift);
        add(row, lean * u * v, leaning.get(1), i, shift);
        add(row, lean * v * v, leaning.get(2), i, shift);
    }

    /** Adds a multiple of ∂/∂n at wall point i. */
    void addNormal(RowBuilder row, double factor, int i, int shift) {
        add(row, factor * cloud.normal(i).x(), dx, i, shift);
        add(row, factor * cloud.normal(i).y(), dy, i, shift);
    }
}
