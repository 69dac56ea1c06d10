package eddy.methods.finitepoint;

import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.particles.PointCloud;
import eddy.particles.internal.CellList;
import eddy.particles.internal.Support;
import java.util.stream.IntStream;

/**
 * For each particle, the others in the order of their distance in the first regular set, its home. Particles never stray far
 * from home, so the head of this list holds all neighbours, and no step has to search.
 */
final class Surroundings {
    final int[] start;
    private final int[] index;
    private final double[] x, y, distance;

    Surroundings(PointCloud home, double[] homeX, double[] homeY, double radius) {
        CellList cells = new CellList(home.domain(), homeX, homeY, radius);
        Support s = new Support();
        IntList found = new IntList();
        DoubleList dx = new DoubleList(), dy = new DoubleList();
        start = new int[home.size() + 1];
        for (int i = 0; i < home.size(); i++) {
            cells.within(homeX[i], homeY[i], radius, s);
            s.sort(true);
            for (int k = 0; k < s.size; k++) {
                found.add(s.index[k]);
                dx.add(s.x[k]);
                dy.add(s.y[k]);
            }
            start[i + 1] = found.size();
        }
        index = found.toArray();
        x = dx.toArray();
        y = dy.toArray();
        distance = IntStream.range(0, x.length)
                .mapToDouble(k -> Math.hypot(x[k], y[k]))
                .toArray();
    }

    /** Finds the particles within a radius of home i + (px, py), given all shifts from home and the largest of them. */
    void within(int i, double px, double py, double radius, double[][] shift, double largest, Support s) {
        s.size = 0;
        s.reserve(start[i + 1] - start[i]);
        double r = radius * Support.RIM, reach = r + largest + Math.sqrt(px * px + py * py), limit = r * r;
        double[] shiftX = shift[0], shiftY = shift[1], sx = s.x, sy = s.y;
        int[] found = s.index;
        int n = 0;
        for (int k = start[i], end = start[i + 1]; k < end && distance[k] <= reach; k++) {
            int j = index[k];
            double dx = x[k] + shiftX[j] - px, dy = y[k] + shiftY[j] - py;
            found[n] = j;
            sx[n] = dx;
            sy[n] = dy;
            n += (int) (Double.doubleToRawLongBits(dx * dx + dy * dy - limit) >>> 63);
        }
        s.size = n;
    }
}
