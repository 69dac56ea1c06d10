package eddy.particles.internal;

import eddy.core.internal.Parallel;
import eddy.linalg.FastPoisson;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Domain;
import eddy.particles.PointCloud;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * A direct solver for collocation on a periodic lattice with bodies. Away from them all rows are one stencil, which an FFT
 * inverts. The few other rows are met by extra sources at their lattice points and by the values at the wall points, which a
 * small dense system gives: the capacitance matrix method of Buzbee, Dorr, George and Golub (1971). A channel is
 * treated as periodic across as well: its two walls are one more body, which no stencil reaches through.
 */
final class Capacitance {
    /** Beyond so many dense entries for each point, sparse factors are cheaper. */
    private static final int DENSE = 200;

    private final SparseMatrix a;
    private final double[] source, load, spread;
    private final int[] site, irregular;
    private final FastPoisson transforms;
    private final LinearSolverDense<DMatrixRMaj> dense;
    private final DMatrixRMaj defect, strength;

    private Capacitance(SparseMatrix a, double[] source, int[] n, int[] site, int[] irregular, FastPoisson transforms) {
        this.a = a;
        this.source = source;
        this.site = site;
        this.irregular = irregular;
        this.transforms = transforms;
        int m = irregular.length;
        load = new double[n[0] * n[1]];
        spread = new double[load.length];
        defect = new DMatrixRMaj(m, 1);
        strength = new DMatrixRMaj(m, 1);
        load[0] = 1;
        double[] green = transforms.solve(load);
        DMatrixRMaj matrix = new DMatrixRMaj(m, m);
        Parallel.tasks(m, (r, worker) -> {
            int i = irregular[r];
            for (int c = 0; c < m; c++) {
                int at = site[irregular[c]];
                double sum = at < 0 ? a.get(i, irregular[c]) : source[i] / green.length;
                for (int k = a.rowStart()[i]; at >= 0 && k < a.rowStart()[i + 1]; k++)
                    if (site[a.columns()[k]] >= 0) sum += a.values()[k] * green[offset(n, at, site[a.columns()[k]])];
                matrix.set(r, c, sum);
            }
        });
        dense = LinearSolverFactory_DDRM.lu(m);
        dense.setA(matrix);
    }

    private static int offset(int[] n, int from, int to) {
        return Math.floorMod(to % n[0] - from % n[0], n[0]) + n[0] * Math.floorMod(to / n[0] - from / n[0], n[1]);
    }

    /** A solver of a p = b - constant source, if the cloud is such a lattice. */
    static Optional<Capacitance> of(PointCloud cloud, SparseMatrix a, double[] source) {
        Domain box = cloud.domain();
        if (!box.isPeriodic(0) && !box.isPeriodic(1)) return Optional.empty();
        int[] n = {(int) Math.round(box.length(0) / cloud.spacing()), (int) Math.round(box.length(1) / cloud.spacing())
        };
        int[] site = IntStream.range(0, cloud.size())
                .map(i -> {
                    double s = (cloud.x(i) - box.lower().x()) / box.length(0) * n[0],
                            t = (cloud.y(i) - box.lower().y()) / box.length(1) * n[1];
                    return cloud.isWall(i) || Math.hypot(s - Math.rint(s), t - Math.rint(t)) > 1e-9
                            ? -1
                            : (int) Math.rint(s) % n[0] + (int) Math.rint(t) % n[1] * n[0];
                })
                .toArray();
        int[] start = a.rowStart();
        IntPredicate onLattice = i -> IntStream.range(start[i], start[i + 1]).allMatch(k -> site[a.columns()[k]] >= 0);
        int model = IntStream.range(0, site.length)
                .filter(onLattice)
                .boxed()
                .max(Comparator.comparingInt(i -> start[i + 1] - start[i]))
                .orElse(-1);
        if (model < 0) return Optional.empty();
        double[] stencil = new double[n[0] * n[1]];
        for (int k = start[model]; k < start[model + 1]; k++)
            stencil[offset(n, site[model], site[a.columns()[k]])] = a.values()[k];
        int[] reach =
                IntStream.range(0, stencil.length).filter(k -> stencil[k] != 0).toArray();
        int[] irregular = IntStream.range(0, site.length)
                .filter(i -> start[i + 1] - start[i] != reach.length
                        || !onLattice.test(i)
                        || IntStream.range(start[i], start[i + 1])
                                .anyMatch(k ->
                                        Math.abs(a.values()[k] - stencil[offset(n, site[i], site[a.columns()[k]])])
                                                > 1e-9 * Math.abs(stencil[0])))
                .toArray();
        // A model row that is not even in x and y is itself cut by a body.
        boolean even = Arrays.stream(reach)
                .allMatch(k -> Math.abs(stencil[k] - stencil[offset(n, k, 0)]) <= 1e-9 * Math.abs(stencil[0]));
        if (!even || irregular.length == 0 || Math.pow(irregular.length, 2) > (double) DENSE * site.length)
            return Optional.empty();
        FastPoisson transforms = FastPoisson.grid()
                .periodic(n[0], n[0])
                .periodic(n[1], n[1])
                .eigenvalues(k -> Arrays.stream(reach)
                        .mapToDouble(at ->
                                stencil[at] * (Math.cos(k[0] * (at % n[0]) + k[1] * Math.floorDiv(at, n[0])) - 1))
                        .sum());
        return Optional.of(new Capacitance(a, source, n, site, irregular, transforms));
    }

    /** Returns the constant. */
    double solve(double[] b, double[] p) {
        Arrays.fill(load, 0);
        for (int i = 0; i < site.length; i++) if (site[i] >= 0) load[site[i]] = b[i];
        double constant = invert(p);
        for (int r = 0; r < irregular.length; r++)
            defect.data[r] = b[irregular[r]] - constant * source[irregular[r]] - a.rowTimes(irregular[r], p);
        dense.solve(defect, strength);
        for (int r = 0; r < irregular.length; r++)
            if (site[irregular[r]] >= 0) load[site[irregular[r]]] += strength.data[r];
        constant = invert(p);
        for (int r = 0; r < irregular.length; r++) if (site[irregular[r]] < 0) p[irregular[r]] = strength.data[r];
        return constant;
    }

    /** Solves for the load on the whole lattice, and returns the mean that this ignores. */
    private double invert(double[] p) {
        transforms.solve(load, spread);
        for (int i = 0; i < site.length; i++) p[i] = site[i] < 0 ? 0 : spread[site[i]];
        double sum = 0;
        for (double value : load) sum += value;
        return sum / load.length;
    }
}
