package eddy.volumes.internal;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.linalg.Operator;
import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The cell-centred diffusion scheme SUSHI of Eymard, Gallouët and Herbin, as in Ansanay-Alex's thesis (2009), section 3.4. Its
 * matrix is symmetric and definite on any mesh, and exact for linear functions.
 */
public final class Sushi {
    private static final int CANDIDATES = 12;
    private static final int RINGS = 4;
    private static final double FAIR = 4;

    private record Neighbour(int cell, Vector way) {}

    /** The value on each face, (3.22), from a vector of values. */
    public final SparseMatrix onFaces;

    private final CellVolumes grid;
    /** For each half, the face's value less the cell's. */
    private final SparseMatrix differences;

    private final SparseMatrix transposed;

    /** Prepares the scheme. The predicate tells, by its place in a vector of values, whether a boundary face has a given value. */
    public Sushi(CellVolumes grid, IntPredicate given) {
        this.grid = grid;
        int[] owner = new int[grid.face.length];
        int[] outward = new int[grid.faces];
        for (int c = 0; c < grid.cells; c++) Arrays.fill(owner, grid.start[c], grid.start[c + 1], c);
        for (int h = 0; h < owner.length; h++) if (grid.sign[h] > 0) outward[grid.face[h]] = h;
        onFaces = RowBuilder.build(grid.faces, grid.size(), (f, row) -> {
            int h = outward[f];
            if (f >= grid.interior && given.test(grid.other[h])) row.add(grid.other[h], 1);
            else interpolate(owner[h], h, row);
        });
        differences = RowBuilder.build(owner.length, grid.size(), (h, row) -> {
            row.add(1, onFaces, grid.face[h]);
            row.add(owner[h], -1);
        });
        transposed = differences.transpose();
    }

    /** (3.21): the face's cells, and the further ones that bring the weights closest to equal shares of the former. */
    private void interpolate(int c, int half, RowBuilder row) {
        Vector target = CellVolumes.at(grid.toFace, half);
        Neighbour self = new Neighbour(c, new Vector(0, 0));
        boolean inside = grid.other[half] < grid.cells;
        Neighbour beyond = new Neighbour(grid.other[half], CellVolumes.at(grid.toOther, half));
        Search search = new Search(target, inside);
        if (inside) {
            search.chosen[0] = beyond;
            double part = target.dot(beyond.way) / beyond.way.dot(beyond.way);
            search.best = List.of(beyond);
            search.weights = new double[] {part};
            if (beyond.way.times(part).minus(target).norm() <= 1e-11 * target.norm()) search.cost = 0;
        }
        List<Neighbour> near = new ArrayList<>(inside ? List.of(self, beyond) : List.of(self));
        int own = near.size();
        // Ring after ring, until there are weights that do not amplify errors.
        for (int ring = inside ? 1 : 0; ring < RINGS && search.cost > (ring < 2 ? 0 : FAIR); ring++) {
            for (Neighbour centre : List.copyOf(near))
                for (Neighbour n : around(centre))
                    if (near.stream().noneMatch(known -> known.cell == n.cell)) near.add(n);
            search.from(
                    near.stream()
                            .skip(own)
                            .sorted(Comparator.comparingDouble(
                                    n -> n.way.minus(target).norm()))
                            .limit(CANDIDATES)
                            .toList(),
                    0,
                    own - 1);
        }
        row.add(c, 1);
        for (int k = 0; k < search.best.size(); k++) {
            row.add(search.best.get(k).cell, search.weights[k]);
            row.add(c, -search.weights[k]);
        }
    }

    private List<Neighbour> around(Neighbour centre) {
        List<Neighbour> found = new ArrayList<>();
        for (int h = grid.start[centre.cell]; h < grid.start[centre.cell + 1]; h++)
            if (grid.other[h] < grid.cells)
                found.add(new Neighbour(grid.other[h], centre.way.plus(CellVolumes.at(grid.toOther, h))));
        return found;
    }

    /** Tries each set of as many neighbours as there are dimensions. */
    private final class Search {
        final Neighbour[] chosen = new Neighbour[grid.dimension];
        List<Neighbour> best = List.of();
        double[] weights = new double[0];
        double cost = Double.POSITIVE_INFINITY;
        private final Vector target;
        private final double share;

        Search(Vector target, boolean inside) {
            this.target = target;
            share = inside ? 0.5 : 0;
        }

        void from(List<Neighbour> candidates, int next, int count) {
            for (int i = next; count < chosen.length && i < candidates.size(); i++) {
                chosen[count] = candidates.get(i);
                from(candidates, i + 1, count + 1);
            }
            if (count < chosen.length) return;
            Vector a = chosen[0].way,
                    b = count > 1 ? chosen[1].way : new Vector(0, 1),
                    c = count > 2 ? chosen[2].way : new Vector(0, 0, 1);
            double determinant = a.dot(b.cross(c));
            if (Math.abs(determinant) <= 1e-9 * a.norm() * b.norm() * c.norm()) return;
            double u = target.dot(b.cross(c)) / determinant,
                    v = target.dot(c.cross(a)) / determinant,
                    w = target.dot(a.cross(b)) / determinant;
            double off = (u - share) * (u - share) + v * v + w * w + (u - share + v + w) * (u - share + v + w);
            if (off >= cost * (1 - 1e-9)) return;
            cost = off;
            best = List.of(chosen);
            weights = new double[] {u, v, w};
        }
    }

    /**
     * The matrix of ∫ K ∇φ·∇ψ with the gradient (3.26), on vectors of values.
     *
     * @param diffusivity one array of the cells' values, or one for each entry of a tensor, row by row
     */
    public SparseMatrix matrix(double[][] diffusivity) {
        return transposed.times(cells(diffusivity).times(differences));
    }

    /** The same without a matrix, and with each cell's diffusivity multiplied by what an array holds at the time. */
    public Operator operator(double[][] diffusivity, double[] factors) {
        SparseMatrix local = cells(diffusivity);
        double[] steps = new double[grid.face.length], fluxes = new double[steps.length];
        return (values, out) -> {
            differences.apply(values, steps);
            Parallel.range(grid.cells, 1024, (from, to) -> {
                for (int c = from; c < to; c++)
                    for (int h = grid.start[c]; h < grid.start[c + 1]; h++)
                        fluxes[h] = factors[c] * local.rowTimes(h, steps);
            });
            transposed.apply(fluxes, out);
        };
    }

    /** The fluxes out of each cell, from its differences. */
    private SparseMatrix cells(double[][] diffusivity) {
        int[] rows = new int[grid.face.length + 1];
        for (int c = 0; c < grid.cells; c++)
            for (int h = grid.start[c]; h < grid.start[c + 1]; h++)
                rows[h + 1] = rows[h] + grid.start[c + 1] - grid.start[c];
        int[] columns = new int[rows[grid.face.length]];
        double[] entries = new double[columns.length];
        Parallel.range(grid.cells, 512, (from, to) -> {
            for (int c = from; c < to; c++) local(c, diffusivity, rows[grid.start[c]], columns, entries);
        });
        return SparseMatrix.of(grid.face.length, rows, columns, entries);
    }

    private void local(int c, double[][] diffusivity, int at, int[] columns, double[] entries) {
        int s = grid.start[c], n = grid.start[c + 1] - s, dim = grid.dimension;
        double[] gradient = new double[dim * n];
        for (int cone = s; cone < s + n; cone++) {
            double height = grid.outward(cone, grid.toFace);
            for (int j = 0; j < n; j++) {
                int f = 3 * grid.face[s + j];
                double scale = grid.sign[s + j] / grid.volume[c];
                // (3.25) without its factor: what the gradient (3.23) leaves of the face's difference.
                double rest = s + j == cone ? 1 : 0;
                for (int d = 0; d < dim; d++) rest -= scale * grid.area[f + d] * grid.toFace[3 * cone + d];
                for (int d = 0; d < dim; d++)
                    gradient[dim * j + d] = scale * grid.area[f + d]
                            + Math.sqrt(dim) * rest * grid.sign[cone] * grid.area[3 * grid.face[cone] + d] / height;
            }
            for (int k = 0; k < n * n; k++) {
                double sum = 0;
                for (int e = 0; e < diffusivity.length && diffusivity.length > 1; e++)
                    sum += diffusivity[e][c] * gradient[dim * (k / n) + e / dim] * gradient[dim * (k % n) + e % dim];
                for (int d = 0; d < dim && diffusivity.length == 1; d++)
                    sum += diffusivity[0][c] * gradient[dim * (k / n) + d] * gradient[dim * (k % n) + d];
                columns[at + k] = s + k % n;
                entries[at + k] += height / dim * sum;
            }
        }
    }
}
