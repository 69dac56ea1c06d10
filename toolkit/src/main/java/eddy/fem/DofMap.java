package eddy.fem;

import eddy.core.internal.Buckets;
import eddy.core.internal.Indices;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.mesh.Entities;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Numbers one element's unknowns on a mesh: those of vertices first, then of edges, faces and cells. */
final class DofMap {
    final Mesh mesh;
    final Element element;
    final int size;
    /** Cell c has the unknowns from start[c] up to start[c + 1] in {@link #dofs}. */
    final int[] start;

    final int[] dofs;
    /** Where a cell's basis function is the negative of the global one; empty if nowhere. */
    private boolean[] flipped = new boolean[0];

    private @Nullable Buckets cellsOf;

    DofMap(Mesh mesh, Element element) {
        this.mesh = mesh;
        this.element = element;
        int cells = mesh.cellCount();
        Basis[] bases = new Basis[Shape.values().length];
        Set<Shape> shapes = mesh.shapes();
        for (Shape shape : shapes) bases[shape.ordinal()] = element.on(shape);
        start = new int[cells + 1];
        dofs = new int[Require.length("A space on " + cells + " cells", (double) findStarts(bases), 4)];
        int count = 0;
        for (int d = 0; d <= mesh.dimension() && !isGlobal(); d++) {
            int dimension = d;
            if (shapes.stream().map(s -> element.on(s).first[dimension]).anyMatch(f -> f[f.length - 1] > f[0]))
                count = number(d, bases, count);
        }
        size = isGlobal() ? 1 : count;
    }

    /** Whether all cells share its one unknown. */
    boolean isGlobal() {
        return element.equals(Element.CONSTANT);
    }

    /** Whether each unknown is part of all components of a vector. */
    boolean isVector() {
        return element.piola != null;
    }

    /** The same local functions under other numbers. */
    DofMap(DofMap whole, int[] dofs, int size) {
        mesh = whole.mesh;
        element = whole.element;
        start = whole.start;
        flipped = whole.flipped;
        this.dofs = dofs;
        this.size = size;
    }

    private long findStarts(Basis[] bases) {
        for (int c = 1; c < start.length; c++)
            start[c] = bases[mesh.shape(c - 1).ordinal()].size;
        return Indices.accumulate(start);
    }

    private int number(int dimension, Basis[] bases, int firstFree) {
        Entities entities = mesh.entities(dimension);
        if (!isVector() && Arrays.stream(bases).allMatch(b -> b == null || hasOneOnEach(b.first[dimension]))) {
            Parallel.each(mesh.cellCount(), 1 << 13, (c, worker) -> {
                int first = start[c] + bases[mesh.shape(c).ordinal()].first[dimension][0] - entities.start()[c];
                for (int k = entities.start()[c]; k < entities.start()[c + 1]; k++)
                    dofs[first + k] = firstFree + entities.ids()[k];
            });
            return firstFree + entities.count();
        }
        int[] firstOf = new int[entities.count()];
        Arrays.fill(firstOf, -1);
        int next = firstFree;
        for (int c = 0; c < mesh.cellCount(); c++)
            next = numberCell(c, dimension, bases[mesh.shape(c).ordinal()], entities, firstOf, next);
        return next;
    }

    private static boolean hasOneOnEach(int[] first) {
        for (int e = 1; e < first.length; e++) if (first[e] != first[e - 1] + 1) return false;
        return true;
    }

    private int numberCell(int c, int dimension, Basis basis, Entities entities, int[] firstOf, int firstFree) {
        int next = firstFree;
        int[] first = basis.first[dimension];
        for (int e = 0; e + 1 < first.length; e++) {
            int id = entities.of(c, e);
            int n = first[e + 1] - first[e];
            if (firstOf[id] < 0) {
                firstOf[id] = next;
                next += n;
            }
            int[] order = (n > 1 || isVector()) && dimension > 0 && dimension < mesh.dimension()
                    ? basis.orientation(dimension, e, agreedOrder(c, basis.shape.sharedEntities(dimension)[e]))
                    : null;
            for (int i = 0; i < n; i++) {
                int k = order == null ? i : order[i];
                dofs[start[c] + first[e] + i] = firstOf[id] + (k < 0 ? ~k : k);
                if (k < 0 && flipped.length == 0) flipped = new boolean[dofs.length];
                if (k < 0) flipped[start[c] + first[e] + i] = true;
            }
        }
        return next;
    }

    /** Round an edge or face from its lowest vertex, towards that one's lower neighbour. */
    private int[] agreedOrder(int cell, int[] vertices) {
        int n = vertices.length;
        int lowest = 0;
        for (int i = 1; i < n; i++) if (key(cell, vertices[i]) < key(cell, vertices[lowest])) lowest = i;
        int step = key(cell, vertices[(lowest + 1) % n]) < key(cell, vertices[(lowest + n - 1) % n]) ? 1 : n - 1;
        int[] order = new int[n];
        for (int i = 0; i < n; i++) order[i] = vertices[(lowest + i * step) % n];
        return order;
    }

    private long key(int cell, int vertex) {
        return mesh.vertexKey(mesh.vertexOf(cell, vertex));
    }

    Basis basis(int cell) {
        return element.on(mesh.shape(cell));
    }

    int degree() {
        return basis(0).degree;
    }

    /** 1 or -1, for a place in {@link #dofs}. */
    double sign(int place) {
        return flipped.length > 0 && flipped[place] ? -1 : 1;
    }

    synchronized Buckets cellsOf() {
        if (cellsOf == null) cellsOf = Buckets.inverse(size, start, dofs);
        return cellsOf;
    }
}
