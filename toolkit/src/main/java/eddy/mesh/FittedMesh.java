package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Cuts bodies out of a triangulated rectangle. Vertices close to a surface move onto it, and the other triangles are clipped. */
final class FittedMesh {
    private static final double SNAP = 0.25;

    private final Domain domain;
    private final double roundOff;
    private final List<Vector> points = new ArrayList<>();
    private final int[] sign;
    private final Map<List<Integer>, Integer> crossings = new HashMap<>();

    private FittedMesh(Domain domain, Mesh lattice) {
        this.domain = domain;
        roundOff = 1e-7 * Math.sqrt(domain.length(0) * domain.length(1) / lattice.cellCount());
        sign = new int[lattice.vertexCount()];
        for (int v = 0; v < sign.length; v++) {
            points.add(lattice.vertex(v));
            double d = distance(lattice.vertex(v));
            sign[v] = Math.abs(d) < roundOff ? 0 : d > 0 ? 1 : -1;
        }
    }

    /** The mesh, in which a body that slips between the vertices has no boundary. */
    static Mesh of(Domain domain, Mesh lattice) {
        FittedMesh fitted = new FittedMesh(domain, lattice);
        fitted.snap(lattice);
        return fitted.name(fitted.clip(lattice));
    }

    private double distance(Vector p) {
        return domain.distanceToBodies(p.x(), p.y());
    }

    /** The part of the way from a to b at which the surface lies. */
    private double fraction(int a, int b) {
        double low = 0, high = 1;
        for (int i = 0; i < 48; i++) {
            double t = (low + high) / 2;
            if (distance(between(a, b, t)) * sign[a] > 0) low = t;
            else high = t;
        }
        return low;
    }

    private Vector between(int a, int b, double t) {
        return points.get(a).plus(points.get(b).minus(points.get(a)).times(t));
    }

    private String side(Vector p) {
        for (int d = 0; d < 2; d++) {
            if (p.get(d) < domain.lower().get(d) + roundOff) return Domain.side(d, 0);
            if (p.get(d) > domain.upper().get(d) - roundOff) return Domain.side(d, 1);
        }
        return "";
    }

    private void snap(Mesh lattice) {
        Map<Integer, Vector> moves = new HashMap<>();
        for (int c = 0; c < lattice.cellCount(); c++) {
            for (int k = 0; k < 3; k++) {
                int a = lattice.vertexOf(c, k), b = lattice.vertexOf(c, (k + 1) % 3);
                if (sign[a] * sign[b] >= 0 || !side(points.get(a)).isEmpty()) continue;
                double t = fraction(a, b);
                Vector from = points.get(a);
                if (t < SNAP)
                    moves.merge(
                            a,
                            between(a, b, t),
                            (p, q) -> p.minus(from).norm() <= q.minus(from).norm() ? p : q);
            }
        }
        moves.forEach((v, p) -> {
            points.set(v, p);
            sign[v] = 0;
        });
    }

    private Mesh clip(Mesh lattice) {
        List<int[]> cells = new ArrayList<>();
        IntList polygon = new IntList();
        for (int c = 0; c < lattice.cellCount(); c++) {
            polygon.clear();
            boolean wet = false;
            for (int k = 0; k < 3; k++) {
                int a = lattice.vertexOf(c, k), b = lattice.vertexOf(c, (k + 1) % 3);
                wet |= sign[a] > 0;
                if (sign[a] >= 0) polygon.add(a);
                if (sign[a] * sign[b] < 0)
                    polygon.add(crossings.computeIfAbsent(List.of(Math.min(a, b), Math.max(a, b)), key -> {
                        points.add(between(a, b, fraction(a, b)));
                        return points.size() - 1;
                    }));
            }
            if (polygon.size() < 3) continue;
            if (!wet
                    && distance(between(polygon.get(0), polygon.get(1), 0.5)
                                    .times(2)
                                    .plus(points.get(polygon.get(2)))
                                    .times(1.0 / 3))
                            <= 0) continue;
            for (int k = 2; k < polygon.size(); k++)
                cells.add(new int[] {polygon.get(0), polygon.get(k - 1), polygon.get(k)});
        }
        if (cells.isEmpty())
            throw new EddyException(
                    "The bodies cover all of the domain " + domain + ". A level set is negative inside its body.");
        return Mesh.of(
                points.stream().map(p -> new double[] {p.x(), p.y()}).toArray(double[][]::new),
                cells.toArray(int[][]::new));
    }

    private String nameAt(Vector p) {
        return !side(p).isEmpty()
                ? side(p)
                : Collections.min(
                                domain.bodies().entrySet(),
                                Comparator.comparingDouble(e -> e.getValue().distance(p.x(), p.y())))
                        .getKey();
    }

    private Mesh name(Mesh plain) {
        Set<String> present = Arrays.stream(plain.boundary())
                .mapToObj(f -> nameAt(plain.faces().centre(f)))
                .collect(Collectors.toSet());
        Mesh mesh = plain;
        for (String name : Stream.concat(Domain.SIDES.stream(), domain.bodies().keySet().stream())
                .toList())
            if (present.contains(name)) mesh = mesh.named(name, p -> nameAt(p).equals(name));
        for (int d = 0; d < 2; d++)
            if (domain.isPeriodic(d) && (present.contains(Domain.side(d, 0)) || present.contains(Domain.side(d, 1))))
                mesh = mesh.periodic(Domain.side(d, 0), Domain.side(d, 1));
        return mesh;
    }
}
