package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/** Tetrahedra from layers of triangles. */
final class Extrusion {
    private Extrusion() {}

    static Mesh of(Mesh base, double[] levels) {
        if (!base.shapes().equals(Set.of(Shape.TRIANGLE)) || !base.periods().isEmpty())
            throw new EddyException("Only triangles without periods can be extruded, not a " + base
                    + ". Use triangulated(), and join periodic sides afterwards.");
        if (levels.length < 2 || !IntStream.range(1, levels.length).allMatch(k -> levels[k] > levels[k - 1]))
            throw new EddyException("An extrusion needs two or more values of z in ascending order, not "
                    + Arrays.toString(levels) + ".");
        int n = base.vertexCount(), top = n * (levels.length - 1);
        MeshBuilder builder = new MeshBuilder();
        for (double z : levels)
            for (int v = 0; v < n; v++) builder.node(base.vertex(v).plus(new Vector(0, 0, z)));
        // Each upright side is cut from its higher vertex below to its lower one above, so that neighbours agree.
        for (String name : base.boundaryNames()) {
            for (int f : base.boundary(name)) {
                int[] ends = Arrays.stream(base.faces().vertices(f)).sorted().toArray();
                for (int low = 0; low < top; low += n) {
                    builder.name(builder.cell(Shape.TRIANGLE, low + ends[0], low + ends[1], low + n + ends[0]), name);
                    builder.name(
                            builder.cell(Shape.TRIANGLE, low + ends[1], low + n + ends[0], low + n + ends[1]), name);
                }
            }
        }
        int[] firstAbove = new int[base.cellCount()];
        for (int cell : base.nearbyOrder()) {
            int[] v = IntStream.range(0, 3)
                    .map(k -> base.vertexOf(cell, k))
                    .sorted()
                    .toArray();
            builder.name(builder.cell(Shape.TRIANGLE, v), Domain.side(2, 0));
            int lid = builder.cell(Shape.TRIANGLE, top + v[0], top + v[1], top + v[2]);
            builder.name(lid, Domain.side(2, 1));
            firstAbove[cell] = lid + 1;
            for (int low = 0; low < top; low += n) {
                int[] prism = {low + v[0], low + v[1], low + v[2], low + n + v[0], low + n + v[1], low + n + v[2]};
                for (int k = 0; k < 3; k++) builder.cell(Shape.TETRAHEDRON, Arrays.copyOfRange(prism, k, k + 4));
            }
        }
        for (String name : base.regionNames())
            for (int cell : base.region(name))
                for (int k = 0; k < 3 * (levels.length - 1); k++) builder.name(firstAbove[cell] + k, name);
        return builder.build();
    }
}
