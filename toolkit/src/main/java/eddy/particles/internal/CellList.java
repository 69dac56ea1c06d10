package eddy.particles.internal;

import eddy.core.internal.Buckets;
import eddy.core.internal.Parallel;
import eddy.mesh.Domain;

/** Points sorted into square cells, to find those near a place. In a periodic direction it finds their images too. */
public final class CellList {
    private final double[] lower = new double[2], period = new double[2], perLength = new double[2];
    private final int[] cells = new int[2];
    private final int[] start, order;
    private final double[] x, y;

    /** Cells of about the given width, but never many more than there are points. */
    public CellList(Domain box, double[] px, double[] py, double width) {
        double least = Math.max(width, Math.sqrt(box.length(0) * box.length(1) / (2.0 * px.length + 1)));
        for (int d = 0; d < 2; d++) {
            lower[d] = box.lower().get(d);
            period[d] = box.isPeriodic(d) ? box.length(d) : 0;
            cells[d] = (int) Math.max(1, Math.min(px.length, box.length(d) / least));
            perLength[d] = cells[d] / box.length(d);
        }
        int[] cellOf = new int[px.length];
        Parallel.range(px.length, 1 << 14, (from, to) -> {
            for (int i = from; i < to; i++)
                cellOf[i] = clamp(1, cell(1, wrap(1, py[i]))) * cells[0] + clamp(0, cell(0, wrap(0, px[i])));
        });
        Buckets sorted = Buckets.of(cells[0] * cells[1], cellOf);
        start = sorted.start();
        order = sorted.items();
        x = new double[px.length];
        y = new double[px.length];
        Parallel.range(px.length, 1 << 14, (from, to) -> {
            for (int k = from; k < to; k++) {
                x[k] = wrap(0, px[order[k]]);
                y[k] = wrap(1, py[order[k]]);
            }
        });
    }

    private double wrap(int d, double p) {
        return period[d] == 0 ? p : p - period[d] * Math.floor((p - lower[d]) / period[d]);
    }

    private int cell(int d, double p) {
        return (int) Math.floor((p - lower[d]) * perLength[d]);
    }

    private int clamp(int d, int cell) {
        return Math.max(0, Math.min(cells[d] - 1, cell));
    }

    private int reach(int d, double p) {
        return period[d] == 0 ? clamp(d, cell(d, p)) : cell(d, p);
    }

    /** The points' indices cell by cell. Searches in this order stay in the cache. */
    public int[] order() {
        return order;
    }

    /** Finds the points within a radius of the k-th in {@link #order}. */
    public void around(int k, double radius, Support found) {
        within(x[k], y[k], radius, found);
    }

    /** Finds the points within a radius of a place, those on the circle included. */
    public void within(double px, double py, double radius, Support found) {
        double r = radius * Support.RIM;
        int left = reach(0, px - r), right = reach(0, px + r), top = reach(1, py + r);
        found.size = 0;
        for (int j = reach(1, py - r); j <= top; j++) {
            int turnsY = period[1] == 0 ? 0 : Math.floorDiv(j, cells[1]), row = (j - turnsY * cells[1]) * cells[0];
            for (int i = left; i <= right; ) {
                int turns = period[0] == 0 ? 0 : Math.floorDiv(i, cells[0]), first = i - turns * cells[0];
                int count = Math.min(right - i + 1, cells[0] - first);
                scan(
                        start[row + first],
                        start[row + first + count],
                        px - turns * period[0],
                        py - turnsY * period[1],
                        r * r,
                        found);
                i += count;
            }
        }
    }

    private void scan(int from, int to, double px, double py, double limit, Support found) {
        found.reserve(to - from);
        int n = found.size;
        int[] index = found.index;
        double[] fx = found.x, fy = found.y;
        for (int k = from; k < to; k++) {
            double dx = x[k] - px, dy = y[k] - py;
            index[n] = order[k];
            fx[n] = dx;
            fy[n] = dy;
            // The sign bit counts the hit: a branch here would be mispredicted half of the time.
            n += (int) (Double.doubleToRawLongBits(dx * dx + dy * dy - limit) >>> 63);
        }
        found.size = n;
    }

    /** Finds so many points nearest to a place, the nearest first. There must be that many. */
    public void nearest(double px, double py, int count, Support found) {
        found.size = 0;
        for (double r = 1 / Math.max(perLength[0], perLength[1]); found.size < count; r *= 1.5)
            within(px, py, r, found);
        found.sort(true);
        found.size = count;
    }
}
