package eddy.linalg;

import eddy.core.Progress;
import eddy.core.internal.Buckets;
import eddy.core.internal.Indices;
import eddy.core.internal.IntList;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a multifrontal factorisation needs to know of a pattern. Unknowns are renumbered in order of elimination, and
 * each piece of the dissection is a front. Fronts are numbered children first.
 */
final class FrontTree {
    private static final int SUBTREES = 16;

    /** The unknown at each position. */
    final int[] order;
    /** The position of each unknown. */
    final int[] position;
    /** Front f eliminates the positions from first[f] up to first[f + 1]. */
    final int[] first;

    final int[][] children;
    /** The later positions that a front touches, ascending. */
    final int[][] border;
    /** Independent runs of fronts, as (first, last), the costliest first. */
    final List<int[]> subtrees = new ArrayList<>();
    /** The fronts above those runs, ascending. */
    final int[] top;
    /** The entries of one triangular factor. */
    final double entries;

    private final SparseMatrix pattern;
    private int @Nullable [][] byColumn;

    FrontTree(SparseMatrix a) {
        int n = a.rowCount();
        pattern = a;
        int[][] graph = symmetricGraph(a);
        order = new int[n];
        position = new int[n];
        List<int[]> childLists = new ArrayList<>();
        IntList firsts = new IntList();
        firsts.add(0);
        number(Dissection.of(graph[0], graph[1]), firsts, childLists, order);
        first = firsts.toArray();
        children = childLists.toArray(int[][]::new);
        for (int p = 0; p < n; p++) position[order[p]] = p;
        border = new int[children.length][];
        top = partition();
        int[][] seen = new int[Parallel.workers()][];
        traverse((f, worker) -> {
            if (seen[worker] == null) seen[worker] = new int[n];
            findBorder(f, graph[0], graph[1], seen[worker]);
        });
        double sum = 0;
        for (int f = 0; f < children.length; f++) sum += (double) pivots(f) * (pivots(f) + border[f].length);
        entries = sum;
    }

    int pivots(int front) {
        return first[front + 1] - first[front];
    }

    /** Visits every front after its children: the subtrees side by side, then the top. */
    void traverse(Parallel.Task visit) {
        Parallel.tasks(subtrees.size(), (s, worker) -> {
            for (int f = subtrees.get(s)[0]; f <= subtrees.get(s)[1]; f++) visit.run(f, worker);
        });
        for (int f : top) {
            Progress.checkInterrupt();
            visit.run(f, 0);
        }
    }

    /** The pattern by columns: their starts, each entry's row, and its index among the matrix's values. */
    synchronized int[][] byColumn() {
        if (byColumn == null) {
            Buckets rows = Buckets.inverse(order.length, pattern.rowStart(), pattern.columns());
            byColumn = new int[][] {
                rows.start(),
                rows.items(),
                Buckets.of(order.length, pattern.columns()).items()
            };
        }
        return byColumn;
    }

    private static int[][] symmetricGraph(SparseMatrix a) {
        int n = a.rowCount();
        int[] rowStart = a.rowStart();
        int[] columns = a.columns();
        Buckets t = Buckets.inverse(n, rowStart, columns);
        boolean symmetric = Arrays.equals(t.start(), rowStart) && Arrays.equals(t.items(), columns);
        int[] start = new int[n + 1];
        int[] neighbours = new int[Require.length("The graph of a " + a, (symmetric ? 1.0 : 2.0) * columns.length, 4)];
        Parallel.inOrder(n, (i, worker) -> start[i + 1] = merge(i, a, t, neighbours, start[i]));
        return new int[][] {start, neighbours};
    }

    /** Appends the union of row i and column i, without the diagonal, and returns the new length. */
    private static int merge(int i, SparseMatrix a, Buckets transposed, int[] neighbours, int from) {
        int next = from;
        int p = a.rowStart()[i];
        int q = transposed.start()[i];
        int rowEnd = a.rowStart()[i + 1];
        int columnEnd = transposed.start()[i + 1];
        while (p < rowEnd || q < columnEnd) {
            int inRow = p < rowEnd ? a.columns()[p] : Integer.MAX_VALUE;
            int inColumn = q < columnEnd ? transposed.items()[q] : Integer.MAX_VALUE;
            if (inRow <= inColumn) p++;
            if (inColumn <= inRow) q++;
            if (Math.min(inRow, inColumn) != i) neighbours[next++] = Math.min(inRow, inColumn);
        }
        return next;
    }

    /** Makes fronts of a piece and those below it, and returns its own. */
    private static int number(Dissection.Piece root, IntList firsts, List<int[]> childLists, int[] order) {
        IntList below = new IntList();
        Deque<Dissection.Piece> pieces = new ArrayDeque<>(root.children);
        while (!pieces.isEmpty()) {
            Dissection.Piece piece = pieces.pop();
            if (piece.unknowns.length == 0) pieces.addAll(piece.children);
            else below.add(number(piece, firsts, childLists, order));
        }
        int start = firsts.get(firsts.size() - 1);
        System.arraycopy(root.unknowns, 0, order, start, root.unknowns.length);
        firsts.add(start + root.unknowns.length);
        childLists.add(below.toArray());
        return childLists.size() - 1;
    }

    private int[] partition() {
        int[] lowest = new int[children.length];
        int limit = Math.max(2000, order.length / SUBTREES);
        IntList above = new IntList();
        for (int f = 0; f < children.length; f++) {
            lowest[f] = children[f].length == 0 ? f : lowest[children[f][0]];
            if (first[f + 1] - first[lowest[f]] > limit) above.add(f);
        }
        int[] tops = above.toArray();
        // Whatever lies between two top fronts is whole subtrees; cut it where a subtree ends.
        int from = 0;
        boolean[] isRoot = new boolean[children.length];
        isRoot[children.length - 1] = true;
        for (int f : tops) for (int child : children[f]) isRoot[child] = true;
        for (int f = 0; f < children.length; f++) {
            if (Arrays.binarySearch(tops, f) >= 0) {
                from = f + 1;
            } else if (isRoot[f]
                    && (first[f + 1] - first[from] > limit / 4
                            || f + 1 == children.length
                            || Arrays.binarySearch(tops, f + 1) >= 0)) {
                subtrees.add(new int[] {from, f});
                from = f + 1;
            }
        }
        subtrees.sort(Comparator.comparingInt(s -> first[s[0]] - first[s[1] + 1]));
        return tops;
    }

    private void findBorder(int f, int[] start, int[] neighbours, int[] seen) {
        IntList found = new IntList();
        for (int child : children[f]) for (int p : border[child]) meet(f, p, seen, found);
        for (int own = first[f]; own < first[f + 1]; own++)
            meetNeighbours(f, order[own], start, neighbours, seen, found);
        border[f] = found.toArray();
        Indices.sort(border[f], 0, border[f].length);
    }

    private void meetNeighbours(int f, int unknown, int[] start, int[] neighbours, int[] seen, IntList found) {
        for (int k = start[unknown]; k < start[unknown + 1]; k++) meet(f, position[neighbours[k]], seen, found);
    }

    private void meet(int f, int p, int[] seen, IntList found) {
        if (p >= first[f + 1] && seen[p] != f + 1) found.add(p);
        seen[p] = f + 1;
    }
}
