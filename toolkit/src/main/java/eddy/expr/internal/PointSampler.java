package eddy.expr.internal;

import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A formula at fixed points, for one time after another. A costly function that depends on the place through one quantity
 * only, as sin(π x t) does, is evaluated once for each value that this quantity has.
 */
public final class PointSampler {
    private static final int BATCH = 512;

    /** A costly function as a table over the distinct values of its argument, which stands in for x. */
    private record Table(PointSampler distinct, List<int[]> row) implements Symbol {
        @Override
        public Node derivative(int axis) {
            throw new UnsupportedOperationException("A table is only evaluated.");
        }

        @Override
        public double value(double x, double y, double z, double t) {
            throw new UnsupportedOperationException("A table is read by rows.");
        }

        @Override
        public String label() {
            return "table";
        }
    }

    private final List<Node> nodes;
    private final double[] points;
    private final boolean varies;
    private final boolean checked;
    private final List<Table> tables = new ArrayList<>();
    private final IdentityHashMap<Node, Set<Node>> stillParts = new IdentityHashMap<>();
    private final Tape tape;
    private final double[][][] registers = new double[Parallel.workers()][0][];
    private final double[][] values;
    private final Parallel.Task batch = this::batch;
    private double time = Double.NaN;

    /** For points listed as x, y and z. */
    public PointSampler(List<Node> components, double[] points) {
        this(components, points, true);
    }

    private PointSampler(List<Node> nodes, double[] points, boolean whole) {
        this.nodes = nodes;
        this.points = points;
        checked = whole;
        varies = nodes.stream().anyMatch(PointSampler::varies);
        IdentityHashMap<Node, Node> done = new IdentityHashMap<>();
        tape = new Tape(
                whole && varies ? nodes.stream().map(n -> tabulated(n, done)).toList() : nodes);
        values = new double[nodes.size()][points.length / 3];
    }

    private static boolean varies(Node node) {
        return Formula.of(node).dependsOnTime();
    }

    /** The largest parts that depend on the place and not on t. A function of both is its own part, and t too. */
    private Set<Node> stillParts(Node node) {
        Set<Node> parts = stillParts.get(node);
        if (parts != null) return parts;
        parts = new LinkedHashSet<>();
        if (varies(node)) for (Node argument : node.args) parts.addAll(stillParts(argument));
        else if (!node.isConstant()) parts.add(node);
        if (node.symbol() != null && node.symbol() != Coordinate.T && varies(node))
            parts.addAll(List.of(node, Node.of(Coordinate.T)));
        stillParts.put(node, parts);
        return parts;
    }

    private Node tabulated(Node node, IdentityHashMap<Node, Node> done) {
        Node known = done.get(node);
        if (known != null || node.isConstant()) return known != null ? known : node;
        boolean costly = node.op.compareTo(Op.SIN) >= 0
                || (node.symbol() != null && !(node.symbol() instanceof Coordinate))
                || (node.op == Op.POW
                        && !(node.args[1].isConstant() && node.args[1].value % 1 == 0 && node.args[1].value > 0));
        Node result = costly && stillParts(node).size() <= 1
                ? Node.of(table(node))
                : node.args.length == 0
                        ? node
                        : Node.of(
                                node.op,
                                Arrays.stream(node.args)
                                        .map(a -> tabulated(a, done))
                                        .toArray(Node[]::new));
        done.put(node, result);
        return result;
    }

    private Table table(Node node) {
        Node argument = stillParts(node).stream().findFirst().orElse(Node.ZERO);
        double[] all = new PointSampler(List.of(argument), points, false).at(0)[0];
        double[] sorted = all.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (double v : sorted) if (count == 0 || Double.compare(v, sorted[count - 1]) != 0) sorted[count++] = v;
        double[] places = new double[3 * count];
        for (int i = 0; i < count; i++) places[3 * i] = sorted[i];
        int[] row = new int[all.length];
        for (int i = 0; i < row.length; i++) row[i] = Arrays.binarySearch(sorted, 0, count, all[i]);
        Table table = new Table(new PointSampler(List.of(withX(node, argument)), places, false), List.of(row));
        tables.add(table);
        return table;
    }

    private static Node withX(Node node, Node argument) {
        if (node.isConstant()) return node;
        if (node.equals(argument)) return Node.of(Coordinate.X);
        return node.args.length == 0
                ? node
                : Node.of(
                        node.op,
                        Arrays.stream(node.args).map(a -> withX(a, argument)).toArray(Node[]::new));
    }

    /** Each component at each point. The arrays are the sampler's own: do not change them. */
    public double[][] at(double t) {
        if (t == time || (!varies && !Double.isNaN(time))) return values;
        time = t;
        for (int i = 0; i < tables.size(); i++) tables.get(i).distinct.at(t);
        Parallel.tasks((points.length / 3 + BATCH - 1) / BATCH, batch);
        return values;
    }

    private void batch(int batch, int worker) {
        int first = batch * BATCH;
        int n = Math.min(BATCH, points.length / 3 - first);
        if (registers[worker].length == 0) registers[worker] = tape.registers(Math.min(BATCH, points.length / 3));
        double[][] r = registers[worker];
        for (int s = 0; s < tape.symbols().size(); s++) load(tape.symbols().get(s), r[tape.input(s)], first, n);
        tape.run(r, n);
        for (int c = 0; c < values.length; c++) {
            double[] out = r[tape.output(c)];
            int bad = checked ? Lanes.firstNotFinite(out, n) : -1;
            if (bad >= 0)
                throw Formula.notFinite(
                        nodes.get(c),
                        out[bad],
                        Vector.of(Arrays.copyOfRange(points, 3 * (first + bad), 3 * (first + bad + 1))),
                        time);
            System.arraycopy(out, 0, values[c], first, n);
        }
    }

    private void load(Symbol symbol, double[] lanes, int first, int n) {
        if (symbol instanceof Table table) {
            double[] distinct = table.distinct.values[0];
            int[] row = table.row.get(0);
            for (int i = 0; i < n; i++) lanes[i] = distinct[row[first + i]];
        } else if (symbol == Coordinate.T) {
            Arrays.fill(lanes, 0, n, time);
        } else if (symbol instanceof Coordinate axis) {
            for (int i = 0, p = 3 * first + axis.ordinal(); i < n; i++, p += 3) lanes[i] = points[p];
        } else {
            for (int i = 0, p = 3 * first; i < n; i++, p += 3)
                lanes[i] = symbol.value(points[p], points[p + 1], points[p + 2], time);
        }
    }
}
