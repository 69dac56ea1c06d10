package eddy.fem;

import eddy.core.internal.Indices;
import eddy.mesh.Faces;
import java.util.Arrays;
import java.util.BitSet;

/** Gives each side of a wall unknowns of its own. At a wall's free end the two sides still share one. */
final class Cut {
    private Cut() {}

    static DofMap of(DofMap whole, BitSet walls) {
        // The places in the list of the cells' unknowns, joined into sets across each face that is no wall.
        int[] parent = Indices.upTo(whole.dofs.length);
        Faces faces = whole.mesh.faces();
        for (int f : faces.interior()) {
            if (walls.get(f)) continue;
            for (int near : places(whole, f, 0))
                for (int far : places(whole, f, 1))
                    if (whole.dofs[near] == whole.dofs[far]) parent[root(parent, near)] = root(parent, far);
        }
        // The first set of each unknown keeps its number.
        int[] dofs = new int[parent.length];
        BitSet taken = new BitSet();
        int size = whole.size;
        for (int k = 0; k < dofs.length; k++) {
            if (parent[k] != k) continue;
            dofs[k] = taken.get(whole.dofs[k]) ? size++ : whole.dofs[k];
            taken.set(whole.dofs[k]);
        }
        for (int k = 0; k < dofs.length; k++) dofs[k] = dofs[root(parent, k)];
        return new DofMap(whole, dofs, size);
    }

    private static int[] places(DofMap map, int face, int side) {
        int cell = map.mesh.faces().cell(face, side);
        return Arrays.stream(map.basis(cell).onFace(map.mesh.faces().local(face, side)))
                .map(i -> map.start[cell] + i)
                .toArray();
    }

    private static int root(int[] parent, int start) {
        int k = start;
        while (parent[k] != k) {
            parent[k] = parent[parent[k]];
            k = parent[k];
        }
        return k;
    }
}
