package eddy.linalg;

import eddy.core.internal.Indices;
import eddy.core.internal.Parallel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/**
 * Nested dissection. A separator is the part of one breadth-first level that touches the next; the search is tried
 * from several far-apart vertices. A search's levels also separate any part of its graph, so they serve for several rounds of
 * cuts. Then the pieces are renumbered, so that they come to fit the caches, and searched anew.
 */
final class Dissection {
    /** A separator or a leaf, and the pieces that are eliminated before it. */
    static final class Piece {
        int[] unknowns = new int[0];
        final List<Piece> children = new ArrayList<>(2);
    }

    /** An undirected graph without loops, whose vertex v is the matrix's unknown {@code label[v]}. */
    private record Graph(int[] start, int[] neighbours, int[] label, Piece piece) {
        int size() {
            return label.length;
        }
    }

    /** The vertices in a part of the queue, and the piece that they make. */
    private record Range(int from, int to, Piece piece) {}

    /** The vertices with one key of a search, which have so many before and after them. */
    private record Cut(int[] keys, int key, int before, int after, double cost) {
        static final Cut NONE = new Cut(new int[0], -1, 0, 0, Double.POSITIVE_INFINITY);
    }

    private static final int LEAF = 20;
    private static final int CAREFUL = 400;
    /** With more, the factors fill up. */
    private static final int ROUNDS = 2;

    private static final double UNBALANCED = 1e12;

    private final int[] queue;
    /** For each search, twice each vertex's level, plus one if it touches the next level. */
    private final int[][] keys;

    private final int[] counts;
    private final int[] index;
    private int levels;

    private Dissection(int capacity) {
        queue = new int[capacity];
        keys = new int[3][capacity];
        counts = new int[2 * capacity + 2];
        index = new int[capacity];
    }

    /** Dissects a symmetric pattern that has no diagonal. */
    static Piece of(int[] start, int[] neighbours) {
        int n = start.length - 1;
        Piece root = new Piece();
        Graph whole = new Graph(start, neighbours, Indices.upTo(n), root);
        List<Graph> open = withoutDenseRows(whole);
        while (!open.isEmpty() && open.size() < 8 * Parallel.workers()) {
            List<Graph> graphs = open;
            List<List<Graph>> parts = new ArrayList<>(Collections.nCopies(graphs.size(), List.of()));
            Parallel.tasks(
                    graphs.size(),
                    (g, worker) -> parts.set(g, new Dissection(graphs.get(g).size()).split(graphs.get(g))));
            open = parts.stream().flatMap(List::stream).toList();
        }
        List<Graph> rest = open;
        Parallel.tasks(rest.size(), (g, worker) -> {
            Dissection dissection = new Dissection(rest.get(g).size());
            Deque<Graph> stack = new ArrayDeque<>(List.of(rest.get(g)));
            while (!stack.isEmpty()) for (Graph part : dissection.split(stack.pop())) stack.push(part);
        });
        return root;
    }

    /** A constraint on a mean touches everything and would leave no levels, so it is eliminated last. */
    private static List<Graph> withoutDenseRows(Graph g) {
        double limit = Math.max(50, 20.0 * g.neighbours.length / Math.max(1, g.size()));
        int dense = 0;
        for (int v = 0; v < g.size(); v++) if (g.start[v + 1] - g.start[v] > limit) dense++;
        if (dense == 0) return List.of(g);
        Dissection d = new Dissection(g.size());
        int sparse = g.size() - dense;
        for (int v = 0, low = 0, high = sparse; v < g.size(); v++)
            d.queue[g.start[v + 1] - g.start[v] > limit ? high++ : low++] = v;
        g.piece.unknowns = d.labels(g, sparse, g.size());
        Arrays.fill(d.index, -1);
        return List.of(d.subgraph(g, 0, sparse, child(g.piece)));
    }

    private static Piece child(Piece parent) {
        Piece child = new Piece();
        parent.children.add(child);
        return child;
    }

    /** Cuts a graph, and returns the parts that need more cuts. */
    private List<Graph> split(Graph g) {
        int n = g.size();
        List<Graph> parts = new ArrayList<>();
        if (n <= LEAF) {
            g.piece.unknowns = g.label;
            return parts;
        }
        if (restart(g, 0, 0) < n) return components(g);
        if (n >= CAREFUL) restart(g, queue[n - 1], 0);
        int middle = 0;
        while (keys[0][queue[middle]] / 2 < levels / 2) middle++;
        int flank = queue[middle];
        restart(g, queue[n - 1], 1);
        restart(g, flank, 2);
        for (int v = 0; v < n; v++) queue[v] = v;
        List<Range> open = new ArrayList<>();
        divide(g, new Range(0, n, g.piece), 0, open);
        Arrays.fill(index, 0, n, -1);
        for (Range range : open) parts.add(subgraph(g, range.from, range.to, range.piece));
        return parts;
    }

    private int restart(Graph g, int root, int search) {
        Arrays.fill(keys[search], 0, g.size(), -1);
        return search(g, root, 0, keys[search]);
    }

    /** Appends the root's component to the queue, level by level, and returns the queue's new length. */
    private int search(Graph g, int root, int from, int[] key) {
        int tail = from;
        queue[tail++] = root;
        key[root] = 0;
        int[] start = g.start;
        int[] neighbours = g.neighbours;
        for (int head = from; head < tail; head++) {
            int v = queue[head];
            int next = key[v] + 2;
            int touches = 0;
            for (int k = start[v], last = start[v + 1]; k < last; k++) {
                int w = neighbours[k];
                if (key[w] < 0) {
                    key[w] = next;
                    queue[tail++] = w;
                }
                touches |= (next - 1 - key[w]) >>> 31;
            }
            key[v] += touches;
        }
        levels = key[queue[tail - 1]] / 2 + 1;
        return tail;
    }

    /** Makes the best cut through a part of the queue: few vertices, between halves of like size. */
    private void divide(Graph g, Range range, int round, List<Range> open) {
        Cut best = Cut.NONE;
        boolean leaf = range.to - range.from <= LEAF;
        for (int s = 0; s < keys.length && !leaf && round < ROUNDS; s++) {
            Cut cut = bestCut(keys[s], range.from, range.to, round == 0);
            if (cut.cost < best.cost) best = cut;
        }
        if (best.key < 0) {
            if (leaf || round == 0) range.piece.unknowns = labels(g, range.from, range.to);
            else open.add(range);
            return;
        }
        int middle = range.from + best.before;
        int end = middle + best.after;
        partition(best, range.from, middle, end, range.to);
        range.piece.unknowns = labels(g, end, range.to);
        divide(g, new Range(range.from, middle, child(range.piece)), round + 1, open);
        divide(g, new Range(middle, end, child(range.piece)), round + 1, open);
    }

    /** If it must, it takes halves of unlike size. */
    private Cut bestCut(int[] key, int from, int to, boolean must) {
        int n = to - from;
        int k = count(key, from, to) & ~1;
        Cut best = Cut.NONE;
        for (int before = 0, after = n; after > 0; k += 2) {
            int inner = counts[k];
            int size = counts[k + 1];
            counts[k] = counts[k + 1] = 0;
            after -= inner + size;
            boolean balanced = after < 0.7 * n && before < 0.7 * n;
            if (before > 0 && after > 0 && (balanced || must)) {
                double cost = (balanced ? 1 : UNBALANCED) * size / ((double) after * (before + inner));
                if (cost < best.cost) best = new Cut(key, k + 1, before + inner, after, cost);
            }
            before += inner + size;
        }
        return best;
    }

    /** Counts the vertices of each key, and returns the least. */
    private int count(int[] key, int from, int to) {
        int least = Integer.MAX_VALUE;
        for (int i = from; i < to; i++) {
            counts[key[queue[i]]]++;
            least = Math.min(least, key[queue[i]]);
        }
        return least;
    }

    private void partition(Cut cut, int from, int middle, int end, int to) {
        System.arraycopy(queue, from, index, from, to - from);
        for (int i = from, low = from, high = middle, on = end; i < to; i++) {
            int key = cut.keys[index[i]];
            queue[key < cut.key ? low++ : key > cut.key ? high++ : on++] = index[i];
        }
    }

    /** Splits a graph that has fallen apart; small components share a leaf. */
    private List<Graph> components(Graph g) {
        Arrays.fill(keys[0], 0, g.size(), -1);
        Arrays.fill(index, 0, g.size(), -1);
        List<Graph> parts = new ArrayList<>();
        int from = 0;
        for (int v = 0, done = 0; v < g.size(); v++) {
            if (keys[0][v] >= 0) continue;
            int end = search(g, v, done, keys[0]);
            if (done > from && end - from > LEAF) {
                parts.add(subgraph(g, from, done, child(g.piece)));
                from = done;
            }
            done = end;
        }
        parts.add(subgraph(g, from, g.size(), child(g.piece)));
        return parts;
    }

    private int[] labels(Graph g, int from, int to) {
        int[] labels = new int[to - from];
        for (int i = from; i < to; i++) labels[i - from] = g.label[queue[i]];
        return labels;
    }

    /** The graph of a part of the queue, whose neighbours outside it must have a negative index. */
    private Graph subgraph(Graph g, int from, int to, Piece piece) {
        int[] start = new int[to - from + 1];
        int[] neighbours = new int[number(g, from, to)];
        for (int i = from, next = 0; i < to; i++) {
            for (int k = g.start[queue[i]], end = g.start[queue[i] + 1]; k < end; k++)
                if (index[g.neighbours[k]] >= 0) neighbours[next++] = index[g.neighbours[k]];
            start[i - from + 1] = next;
        }
        return new Graph(start, neighbours, labels(g, from, to), piece);
    }

    /** Gives the vertices their indices, and counts their neighbours. */
    private int number(Graph g, int from, int to) {
        int edges = 0;
        for (int i = from; i < to; i++) {
            index[queue[i]] = i - from;
            edges += g.start[queue[i] + 1] - g.start[queue[i]];
        }
        return edges;
    }
}
