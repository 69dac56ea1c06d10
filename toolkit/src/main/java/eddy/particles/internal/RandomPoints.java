package eddy.particles.internal;

import eddy.core.Vector;
import eddy.mesh.CellMap;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Seeded random points that are uniform in a mesh's cells. */
public final class RandomPoints {
    private final Mesh mesh;
    private final CellMap map;
    private final SplittableRandom random;
    private final double[] reference = new double[3];
    private int cell = -1;
    private double[][] planes = new double[0][];
    private double largest;

    /** Points of a mesh. */
    public RandomPoints(Mesh mesh, long seed) {
        this.mesh = mesh;
        map = mesh.cellMap();
        random = new SplittableRandom(seed);
    }

    /** How many of so many points, uniform over the mesh, fall into each cell. */
    public int[] counts(int total) {
        double[] below = mesh.cellMeasures();
        for (int c = 1; c < below.length; c++) below[c] += below[c - 1];
        int[] counts = new int[below.length];
        for (int i = 0; i < total; i++) {
            int found = Arrays.binarySearch(below, random.nextDouble() * below[below.length - 1]);
            counts[found < 0 ? -found - 1 : found]++;
        }
        return counts;
    }

    /** A point of a cell, by rejection on the reference cell. */
    public Vector in(int newCell) {
        Shape shape = mesh.shape(newCell);
        if (newCell != cell) {
            cell = newCell;
            largest = 0;
            planes = shape.barycentric();
            for (double[] node : shape.sharedNodes())
                largest = Math.max(largest, map.at(cell, node).determinant());
        }
        while (true) {
            for (int d = 0; d < shape.dimension(); d++) reference[d] = random.nextDouble();
            boolean inside = true;
            for (double[] b : planes)
                inside &= b[0] * reference[0] + b[1] * reference[1] + b[2] * reference[2] + b[3] >= 0;
            if (inside && map.at(cell, reference).determinant() >= largest * random.nextDouble()) return map.point();
        }
    }
}
