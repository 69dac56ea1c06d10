package eddy.fem;

import eddy.core.Vector;
import eddy.mesh.Mesh;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The edges of a named boundary of a 2D mesh, in the order in which {@link Field#along(String)} follows them. */
final class WallPath {
    /** An edge from one vertex to another. It is forward if its normal is then on the right. */
    record Step(int face, int from, int to, boolean forward) {
        Step back() {
            return new Step(face, to, from, !forward);
        }
    }

    /** The pieces that hang together. */
    final List<List<Step>> pieces = new ArrayList<>();
    /** The axis along which the boundary extends furthest; x has a lead of 5%, so that a diagonal goes by it. */
    final int axis;

    private final Mesh mesh;

    WallPath(Mesh mesh, String name) {
        this.mesh = mesh;
        BitSet reversed = mesh.reversed(name);
        List<Step> steps = new ArrayList<>();
        for (int f : mesh.boundary(name)) {
            int[] ends = mesh.faces().vertices(f);
            int first = reversed.get(f) ? 1 : 0;
            steps.add(new Step(f, ends[first], ends[1 - first], true));
        }
        axis = 0.95 * extent(steps, 1) > extent(steps, 0) ? 1 : 0;
        Map<Integer, Deque<Step>> leaving = new HashMap<>();
        BitSet arrivals = new BitSet();
        for (Step step : steps) {
            leaving.computeIfAbsent(step.from, v -> new ArrayDeque<>()).add(step);
            arrivals.set(step.to);
        }
        // Open pieces come first, so that none is entered in its middle.
        steps.sort(Comparator.comparing(step -> arrivals.get(step.from)));
        for (Step start : steps) {
            List<Step> piece = new ArrayList<>();
            for (Deque<Step> next = leaving.get(start.from); next != null && !next.isEmpty(); ) {
                piece.add(next.remove());
                next = leaving.get(piece.get(piece.size() - 1).to);
            }
            if (!piece.isEmpty()) pieces.add(isClosed(piece) ? clockwise(piece) : ascending(piece));
        }
        pieces.sort(Comparator.comparing(piece -> mesh.vertex(piece.get(0).from), order(axis)));
    }

    private double extent(List<Step> steps, int direction) {
        var range = steps.stream()
                .flatMap(step -> List.of(step.from, step.to).stream())
                .mapToDouble(v -> mesh.vertex(v).get(direction))
                .summaryStatistics();
        return range.getMax() - range.getMin();
    }

    private static Comparator<Vector> order(int first) {
        return Comparator.<Vector>comparingDouble(p -> p.get(first)).thenComparingDouble(p -> p.get(1 - first));
    }

    static boolean isClosed(List<Step> piece) {
        return piece.get(0).from == piece.get(piece.size() - 1).to;
    }

    private static List<Step> backwards(List<Step> piece) {
        List<Step> back = new ArrayList<>(piece.stream().map(Step::back).toList());
        Collections.reverse(back);
        return back;
    }

    private List<Step> ascending(List<Step> piece) {
        Vector span = mesh.vertex(piece.get(piece.size() - 1).to).minus(mesh.vertex(piece.get(0).from));
        double rise = Math.abs(span.get(axis)) > 1e-6 * span.norm() ? span.get(axis) : span.get(1 - axis);
        return rise > 0 ? piece : backwards(piece);
    }

    private List<Step> clockwise(List<Step> loop) {
        Vector origin = mesh.vertex(loop.get(0).from);
        double area = loop.stream()
                .mapToDouble(s -> mesh.vertex(s.from)
                        .minus(origin)
                        .cross(mesh.vertex(s.to).minus(origin))
                        .z())
                .sum();
        List<Step> turned = area > 0 ? backwards(loop) : loop;
        Step leftmost = Collections.min(turned, Comparator.comparing(s -> mesh.vertex(s.from), order(0)));
        Collections.rotate(turned, -turned.indexOf(leftmost));
        return turned;
    }

    /** Whether every piece runs up the axis all the way, so that the coordinate tells its points apart. */
    boolean ascends() {
        return pieces.stream().flatMap(List::stream).allMatch(step -> {
            Vector edge = mesh.vertex(step.to).minus(mesh.vertex(step.from));
            return edge.get(axis) > 1e-6 * edge.norm();
        });
    }
}
