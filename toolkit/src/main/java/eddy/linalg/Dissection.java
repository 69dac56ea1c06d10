package eddy.linalg;

import eddy.core.internal.Parallel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Nested dissection. A separator is the part of one breadth-first level that touches the next; the search is tried
 * from several far-apart vertices. The pieces are renumbered as they are split, so that they come to fit the caches.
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

    private static final int LEAF = 20;
    private static final int CAREFUL = 400;

    private final int[] queue;
    private final int[] level;
    private final int[] side;
    private final int[] levelStart;
    private int levels;
    private double bestCost;

    private Dissection(int capacity) {
        queue = new int[capacity];
        level = new int[capacity];
        side = new int[capacity];
        levelStart = new int[capacity + 2];
    }

    /** Dissects a symmetric pattern that has no diagonal. */
    static Piece of(int[] start, int[] neighbours) {
        int n = start.length - 1;
        Piece root = new Piece();
        Graph whole = new Graph(start, neighbours, IntStream.range(0, n).toArray(), root);
        List<Graph> open = List.of(new Dissection(n).withoutDenseRows(whole));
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
    private Graph withoutDenseRows(Graph g) {
        double limit = Math.max(50, 20.0 * g.neighbours.length / Math.max(1, g.size()));
        int dense = 0;
        for (int v = 0; v < g.size(); v++) {
            side[v] = g.start[v + 1] - g.start[v] > limit ? -1 : 0;
            dense -= side[v];
        }
        return dense == 0 ? g : parts(g, 1).get(0);
    }

    private List<Graph> split(Graph g) {
        int n = g.size();
        bestCost = Double.POSITIVE_INFINITY;
        if (n > LEAF) {
            Arrays.fill(level, 0, n, -1);
            if (search(g, 0, 0) < n) return components(g);
            if (n < CAREFUL) consider(g);
            restart(g, queue[n - 1]);
            if (n >= CAREFUL) {
                int flank = queue[levelStart[levels / 2]];
                restart(g, queue[n - 1]);
                restart(g, flank);
            }
        }
        if (bestCost < Double.POSITIVE_INFINITY) return parts(g, 2);
        g.piece.unknowns = g.label;
        return List.of();
    }

    private void restart(Graph g, int root) {
        Arrays.fill(level, 0, g.size(), -1);
        search(g, root, 0);
        consider(g);
    }

    /** Appends the root's component to the queue, level by level, and returns the queue's new length. */
    private int search(Graph g, int root, int from) {
        int[] start = g.start;
        int[] neighbours = g.neighbours;
        int tail = from;
        queue[tail++] = root;
        level[root] = 0;
        levels = 0;
        for (int head = from; head < tail; ) {
            levelStart[levels++] = head;
            for (int end = tail; head < end; head++) {
                int v = queue[head];
                for (int k = start[v], last = start[v + 1]; k < last; k++) {
                    int w = neighbours[k];
                    if (level[w] < 0) {
                        level[w] = levels;
                        queue[tail++] = w;
                    }
                }
            }
        }
        levelStart[levels] = tail;
        return tail;
    }

    /** Keeps in {@link #side} the best cut so far: few vertices, between halves of like size. */
    private void consider(Graph g) {
        int n = g.size();
        int chosen = -1;
        for (int l = 1; l < levels - 1; l++) {
            int after = n - levelStart[l + 1];
            boolean balanced = levelStart[l + 1] > 0.3 * n && levelStart[l] < 0.7 * n;
            if (!balanced && !(l == levels - 2 && bestCost == Double.POSITIVE_INFINITY)) continue;
            int cut = 0;
            for (int k = levelStart[l]; k < levelStart[l + 1]; k++) if (touchesNext(g, queue[k])) cut++;
            double cost = cut / ((double) after * (n - after - cut));
            if (cost < bestCost) {
                bestCost = cost;
                chosen = l;
            }
        }
        if (chosen < 0) return;
        for (int v = 0; v < n; v++) side[v] = level[v] > chosen ? 1 : level[v] == chosen && touchesNext(g, v) ? -1 : 0;
    }

    private boolean touchesNext(Graph g, int v) {
        for (int k = g.start[v]; k < g.start[v + 1]; k++) if (level[g.neighbours[k]] > level[v]) return true;
        return false;
    }

    /** Splits a graph that has fallen apart; small components share a leaf. */
    private List<Graph> components(Graph g) {
        Arrays.fill(level, 0, g.size(), -1);
        int count = 0;
        int filled = 0;
        int done = 0;
        for (int v = 0; v < g.size(); v++) {
            if (level[v] >= 0) continue;
            int end = search(g, v, done);
            if (filled > 0 && filled + end - done > LEAF) {
                count++;
                filled = 0;
            }
            filled += end - done;
            for (; done < end; done++) side[queue[done]] = count;
        }
        return parts(g, count + 1);
    }

    /** The subgraphs that {@link #side} marks; the vertices marked -1 stay with the graph's piece. */
    private List<Graph> parts(Graph g, int count) {
        int n = g.size();
        int[] sizes = new int[count + 1];
        int[] edges = new int[count + 1];
        int[] index = level;
        for (int v = 0; v < n; v++) {
            index[v] = sizes[side[v] + 1]++;
            edges[side[v] + 1] += g.start[v + 1] - g.start[v];
        }
        g.piece.unknowns = new int[sizes[0]];
        List<Graph> parts = new ArrayList<>(count);
        for (int p = 1; p <= count; p++) {
            parts.add(new Graph(
                    new int[sizes[p] + 1], new int[sizes[p] > LEAF ? edges[p] : 0], new int[sizes[p]], new Piece()));
            g.piece.children.add(parts.get(p - 1).piece);
        }
        for (int v = 0; v < n; v++) {
            if (side[v] < 0) {
                g.piece.unknowns[index[v]] = g.label[v];
                continue;
            }
            Graph part = parts.get(side[v]);
            part.label[index[v]] = g.label[v];
            if (part.size() <= LEAF) continue;
            int next = part.start[index[v]];
            for (int k = g.start[v]; k < g.start[v + 1]; k++) {
                int w = g.neighbours[k];
                if (side[w] >= 0) part.neighbours[next++] = index[w];
            }
            part.start[index[v] + 1] = next;
        }
        return parts;
    }
}
