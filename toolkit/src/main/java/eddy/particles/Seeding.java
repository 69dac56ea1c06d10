package eddy.particles;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.core.internal.Require;
import eddy.mesh.Domain;
import eddy.mesh.Entities;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Fills a domain or a mesh with points, and marks those on its walls. */
final class Seeding {
    private final DoubleList x = new DoubleList(), y = new DoubleList();
    private final Map<String, IntList> walls = new LinkedHashMap<>();
    private final Map<Integer, Vector> normals = new HashMap<>();

    private Seeding() {}

    private int add(double px, double py) {
        x.add(px);
        y.add(py);
        return x.size() - 1;
    }

    private void mark(int point, String name, Vector normal) {
        IntList wall = walls.computeIfAbsent(name, key -> new IntList());
        wall.add(point);
        normals.merge(point, normal.times(1 / normal.norm()), Vector::plus);
    }

    private PointCloud cloud(Domain box, double spacing) {
        Map<String, int[]> named = new LinkedHashMap<>();
        walls.forEach((name, points) ->
                named.put(name, Arrays.stream(points.toArray()).distinct().toArray()));
        Vector[] unit = new Vector[x.size()];
        normals.forEach((i, n) -> unit[i] = n.times(1 / Math.max(n.norm(), Double.MIN_NORMAL)));
        return new PointCloud(box, x.toArray(), y.toArray(), spacing, named, unit);
    }

    /** The lattice's nodes (offset 0) or centres (offset 1/2), row by row, and then the bodies' wall points. */
    static PointCloud lattice(Domain domain, int resolution, double offset, double clearance) {
        int[] n = PointCloud.plane(domain).counts(resolution);
        Require.length("A lattice", (n[0] + 1.0) * (n[1] + 1.0), 40);
        double spacing = Math.sqrt(domain.length(0) / n[0] * domain.length(1) / n[1]);
        boolean[] walled = {offset == 0 && !domain.isPeriodic(0), offset == 0 && !domain.isPeriodic(1)};
        Seeding s = new Seeding();
        for (int j = 0; j < n[1] + (walled[1] ? 1 : 0); j++) {
            for (int i = 0; i < n[0] + (walled[0] ? 1 : 0); i++) {
                double px = domain.lower().x() + domain.length(0) * (i + offset) / n[0];
                double py = domain.lower().y() + domain.length(1) * (j + offset) / n[1];
                if (domain.distanceToBodies(px, py) <= clearance * spacing) continue;
                int point = s.add(px, py);
                if (walled[0] && i % n[0] == 0) s.mark(point, Domain.side(0, i / n[0]), new Vector(i == 0 ? -1 : 1, 0));
                if (walled[1] && j % n[1] == 0) s.mark(point, Domain.side(1, j / n[1]), new Vector(0, j == 0 ? -1 : 1));
            }
        }
        if (offset == 0 && !domain.bodies().isEmpty()) s.outline(domain, resolution, spacing);
        return s.cloud(domain, spacing);
    }

    private void outline(Domain domain, int resolution, double spacing) {
        int first = x.size();
        double e = 1e-4 * spacing;
        domain.bodies().forEach((name, body) -> {
            List<Vector> points = body.outline(spacing);
            if (points.isEmpty()) {
                Mesh fitted = domain.triangles(resolution);
                points = Arrays.stream(fitted.boundary(name))
                        .flatMap(f -> Arrays.stream(fitted.faces().vertices(f)))
                        .distinct()
                        .mapToObj(fitted::vertex)
                        .toList();
            }
            for (Vector p : points) {
                if (!inside(domain, p, e) || domain.distanceToBodies(p.x(), p.y()) < -e) continue;
                if (IntStream.range(first, x.size())
                        .anyMatch(i -> Math.abs(PointCloud.shortest(domain, 0, x.get(i) - p.x())) < 0.55 * spacing
                                && Math.abs(PointCloud.shortest(domain, 1, y.get(i) - p.y())) < 0.55 * spacing))
                    continue;
                // Central differences give the bisector at a corner.
                Vector normal = new Vector(
                        body.distance(p.x() - e, p.y()) - body.distance(p.x() + e, p.y()),
                        body.distance(p.x(), p.y() - e) - body.distance(p.x(), p.y() + e));
                // A face that lies on a side, or against another body, touches no fluid.
                Vector wet = p.minus(normal.times(0.1 * spacing / normal.norm()));
                if (wraps(domain, wet, e) && domain.distanceToBodies(wet.x(), wet.y()) > 0)
                    mark(add(p.x(), p.y()), name, normal);
            }
        });
    }

    private static boolean inside(Domain domain, Vector p, double e) {
        return IntStream.range(0, 2)
                .allMatch(d -> p.get(d) > domain.lower().get(d) - e
                        && p.get(d) < domain.upper().get(d) + e);
    }

    private static boolean wraps(Domain domain, Vector p, double e) {
        return IntStream.range(0, 2)
                .allMatch(d -> domain.isPeriodic(d)
                        || (p.get(d) > domain.lower().get(d) - e
                                && p.get(d) < domain.upper().get(d) + e));
    }

    static PointCloud nodes(Mesh mesh) {
        if (mesh.dimension() != 2)
            throw new EddyException("Point clouds are 2D, but the mesh is " + mesh.dimension() + "D.");
        Domain box = Domain.rectangle(
                mesh.lower().x(),
                mesh.lower().y(),
                mesh.upper().x(),
                mesh.upper().y());
        for (Vector period : mesh.periods()) {
            int d = Math.abs(period.x()) > Math.abs(period.y()) ? 0 : 1;
            if (Math.abs(period.get(1 - d)) + Math.abs(Math.abs(period.get(d)) - box.length(d)) > 1e-9 * box.length(d))
                throw new EddyException(
                        "A cloud can be periodic only across its whole box, along x or y, but the mesh has the period "
                                + period + ".");
            box = box.periodic(d == 0 ? "x" : "y");
        }
        Seeding s = new Seeding();
        // Periodic twins are one entity.
        Entities vertices = mesh.entities(0);
        int[] entity = new int[mesh.vertexCount()], point = new int[entity.length];
        for (int c = 0; c < mesh.cellCount(); c++)
            for (int k = 0; k < mesh.shape(c).vertexCount(); k++) entity[mesh.vertexOf(c, k)] = vertices.of(c, k);
        Map<Integer, Integer> numbers = new HashMap<>();
        for (int v = 0; v < point.length; v++) {
            Vector p = mesh.vertex(v);
            point[v] = numbers.computeIfAbsent(entity[v], key -> s.add(p.x(), p.y()));
        }
        Map<Integer, String> names = new HashMap<>();
        for (String name : mesh.boundaryNames()) for (int f : mesh.boundary(name)) names.put(f, name);
        for (int f : mesh.boundary())
            for (int v : mesh.faces().vertices(f))
                s.mark(point[v], names.getOrDefault(f, ""), mesh.faces().areaVector(f));
        double squares = IntStream.range(0, mesh.cellCount())
                .mapToDouble(c -> mesh.shape(c).isSimplex() ? 0.5 : 1)
                .sum();
        return s.cloud(box, Math.sqrt(mesh.measure() / squares));
    }
}
