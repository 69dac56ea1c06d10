package eddy.volumes.internal;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.volumes.Limiter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The value that a flux carries through each face, by the MUSCL methods of Ansanay-Alex's thesis (2009), section 3.3. */
public final class FaceValues {
    /** Where the value is reconstructed, and from which slopes. */
    public enum Kind {
        /** The upwind cell's own value. */
        UPWIND,
        /** From the two cells in line with the face, (1.28). */
        STRUCTURED,
        /** Where the line between two centroids meets the face, (3.10); at its centre if the line misses it. */
        INTERSECTION,
        /** At the face's centre, (3.12), with the cut-off (3.19). */
        CENTRE
    }

    /** A face with a smaller weight λ gets the upwind value, since the step that keeps the bounds is proportional to it. */
    private static final double LEAST_WEIGHT = 0.01;

    private static final int GRAIN = 1024;

    private final CellVolumes grid;
    private final Kind kind;
    private final Limiter limiter;
    /** For each half: λ, or 0 if it is upwinded; the length of the way to the neighbour; and how far along it the face is. */
    private final double[] weight, distance, reach;
    /** For each half, the one that is opposite; for the multislope methods, -1 if it takes the centre method. */
    private final int[] partner;
    /** For each cell, from {@code first}, the square matrix that makes the slopes (3.13) of its differences. */
    private final double[] slopes;

    private final int[] first;
    private final double[][] scratch;

    /** Prepares the geometry. */
    public FaceValues(CellVolumes grid, Kind kind, Limiter limiter) {
        this.grid = grid;
        this.kind = kind;
        this.limiter = limiter;
        int halves = kind == Kind.UPWIND ? 0 : grid.face.length;
        weight = new double[halves];
        distance = new double[halves];
        reach = new double[halves];
        partner = new int[halves];
        first = new int[grid.cells + 1];
        int most = 0;
        for (int c = 0; c < grid.cells; c++) {
            int n = grid.start[c + 1] - grid.start[c];
            most = Math.max(most, n);
            first[c + 1] = first[c] + (kind == Kind.UPWIND || kind == Kind.STRUCTURED ? 0 : n * n);
        }
        slopes = new double[first[grid.cells]];
        scratch = new double[Parallel.workers()][2 * most + 16];
        Parallel.range(halves == 0 ? 0 : grid.cells, 256, (from, to) -> {
            for (int c = from; c < to; c++) prepare(c);
        });
    }

    private void prepare(int c) {
        int s = grid.start[c], n = grid.start[c + 1] - s;
        List<Vector> along = new ArrayList<>();
        for (int h = s; h < s + n; h++) {
            distance[h] = CellVolumes.at(grid.toOther, h).norm();
            along.add(CellVolumes.at(grid.toOther, h).times(1 / distance[h]));
        }
        if (kind != Kind.STRUCTURED) weigh(s, n);
        for (int i = 0; i < n; i++) {
            int h = s + i;
            Vector t = along.get(i), r = CellVolumes.at(grid.toFace, h);
            reach[h] = r.norm() / distance[h];
            if (kind == Kind.STRUCTURED) {
                partner[h] = s
                        + IntStream.range(0, n)
                                .boxed()
                                .min(Comparator.comparingDouble(
                                        j -> along.get(j).dot(t)))
                                .orElseThrow();
                weight[h] = along.get(partner[h] - s).dot(t) < -0.9
                        ? distance[partner[h]] / (distance[partner[h]] + distance[h])
                        : 0;
                continue;
            }
            double part = grid.outward(h, grid.toFace) / grid.outward(h, grid.toOther);
            double size = CellVolumes.at(grid.area, grid.face[h]).norm();
            boolean meets = kind == Kind.INTERSECTION
                    && part > 0
                    && t.times(part * distance[h]).minus(r).norm()
                            <= (grid.dimension == 3 ? 0.44 * Math.sqrt(size) : size / 2);
            partner[h] = meets ? h : -1;
            if (meets) reach[h] = part;
            // (3.15): the part of r across t, as the shortest combination of the other directions; on a simplex, the
            // only one.
            Vector unit = r.times(1 / r.norm());
            List<Vector> others = new ArrayList<>(along);
            others.remove(i);
            Vector dual = CellVolumes.solveNormal(others, unit.minus(t.times(unit.dot(t))));
            for (int j = 0; j < n; j++)
                slopes[first[c] + i * n + j] = (j == i ? unit.dot(t) : dual.dot(along.get(j))) / distance[s + j];
        }
    }

    /** Barycentric coordinates (3.18) on a simplex, and none if its centroid is outside its neighbours'; else (3.20). */
    private void weigh(int s, int n) {
        if (n > grid.dimension + 1) {
            double sum = Arrays.stream(distance, s, s + n).sum();
            for (int h = s; h < s + n; h++) weight[h] = (sum - distance[h]) / ((n - 1) * sum);
            return;
        }
        Vector origin = CellVolumes.at(grid.toOther, s);
        List<Vector> edges = IntStream.range(s + 1, s + n)
                .mapToObj(h -> CellVolumes.at(grid.toOther, h).minus(origin))
                .toList();
        Vector dual = CellVolumes.solveNormal(edges, origin.times(-1));
        for (int i = 1; i < n; i++) weight[s + i] = dual.dot(edges.get(i - 1));
        weight[s] = 1 - Arrays.stream(weight, s + 1, s + n).sum();
        if (!Arrays.stream(weight, s, s + n).allMatch(w -> w > 0)) Arrays.fill(weight, s, s + n, 0);
    }

    /**
     * Writes the value on each face.
     *
     * @param flux what crosses each face along its normal
     * @param values the cells' and the boundary's; where none is given, the latter are extrapolated or repeat the cell's
     */
    public void compute(double[] flux, double[] values, double[] onFaces) {
        Parallel.tasks((grid.cells + GRAIN - 1) / GRAIN, (task, worker) -> {
            for (int c = task * GRAIN; c < Math.min(grid.cells, (task + 1) * GRAIN); c++) {
                if (kind == Kind.UPWIND || kind == Kind.STRUCTURED) inLine(c, flux, values, onFaces);
                else multislope(c, flux, values, onFaces, scratch[worker]);
            }
        });
        for (int f = grid.interior; f < grid.faces; f++)
            if (flux[f] < 0) onFaces[f] = values[grid.cells + f - grid.interior];
    }

    private boolean leaves(int half, double[] flux) {
        return flux[grid.face[half]] >= 0 == grid.sign[half] > 0;
    }

    private void inLine(int c, double[] flux, double[] values, double[] onFaces) {
        for (int h = grid.start[c]; h < grid.start[c + 1]; h++) {
            if (!leaves(h, flux)) continue;
            double change = 0;
            if (kind == Kind.STRUCTURED && weight[h] > 0) {
                double across = values[grid.other[h]] - values[c];
                double behind = (values[c] - values[grid.other[partner[h]]]) * distance[h] / distance[partner[h]];
                change = Limiter.MINMOD.change(across, reach[h] * limiter.change(behind, across));
            }
            onFaces[grid.face[h]] = values[c] + change;
        }
    }

    private void multislope(int c, double[] flux, double[] values, double[] onFaces, double[] work) {
        int s = grid.start[c], n = grid.start[c + 1] - s;
        double natural = 0, centred = 0;
        for (int i = 0; i < n; i++) {
            work[i] = values[grid.other[s + i]] - values[c];
            natural += weight[s + i] * work[i];
        }
        for (int i = 0, k = first[c]; i < n; i++) {
            double slope = 0;
            for (int j = 0; j < n; j++) slope += slopes[k++] * work[j];
            work[n + i] = slope * distance[s + i];
            centred += weight[s + i] * work[n + i];
        }
        for (int i = 0, h = s; i < n; i++, h++) {
            if (!leaves(h, flux)) continue;
            double change = 0;
            if (weight[h] >= LEAST_WEIGHT) {
                // Slopes times the distance to the neighbour; the upward ones are (3.9) and (3.16).
                double p = limiter.change(work[i] - natural / weight[h], work[i]);
                double q = partner[h] >= 0 ? p : limiter.change(work[n + i] - centred / weight[h], work[n + i]);
                change = Limiter.MINMOD.change(p, reach[h] * q);
            }
            onFaces[grid.face[h]] = values[c] + change;
        }
    }

    /**
     * The largest rate at which a cell of these volumes or masses is emptied. With {@code bounding}, each outflow counts so many times that an Euler
     * step below the inverse keeps every value between its neighbours'; for the multislope methods that needs minmod.
     */
    public double fastestRate(double[] flux, double[] capacity, boolean bounding) {
        double fastest = 0;
        for (int c = 0; c < grid.cells; c++) {
            double in = 0, out = 0, slope = 0;
            for (int h = grid.start[c]; h < grid.start[c + 1]; h++) {
                double size = Math.abs(flux[grid.face[h]]);
                if (!leaves(h, flux)) in += size;
                else out += size;
                if (bounding && kind != Kind.UPWIND && leaves(h, flux) && weight[h] >= LEAST_WEIGHT)
                    slope += size * (1 / weight[h] - 1);
            }
            fastest = Math.max(fastest, (Math.max(in, out) + slope) / capacity[c]);
        }
        return fastest;
    }
}
