package eddy.methods.hybridpressure;

import eddy.core.Vector;
import eddy.expr.Formulas;
import eddy.mesh.Domain;
import eddy.mesh.Locator;
import eddy.mesh.Mesh;
import eddy.particles.PointCloud;
import eddy.particles.internal.CellList;
import eddy.particles.internal.Support;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rectangle that holds fluid and solids.
 *
 * @param cells its lattice, at the cloud's spacing
 * @param virtual the nodes of that lattice in the solids
 * @param immersed the wall points that need a force, because they are not on its sides
 * @param hasSource where the pressure equation has a source
 */
record Extension(
        Domain box, List<Integer> cells, List<Vector> virtual, Set<Integer> immersed, Predicate<Vector> hasSource) {
    private static Domain box(Domain periods, double marginX, double marginY) {
        Domain box = Domain.rectangle(
                periods.lower().x() - marginX,
                periods.lower().y() - marginY,
                periods.upper().x() + marginX,
                periods.upper().y() + marginY);
        for (int d = 0; d < 2; d++) if (periods.isPeriodic(d)) box = box.periodic(d == 0 ? "x" : "y");
        return box;
    }

    private static Stream<Vector> nodes(Domain box, int[] n) {
        int columns = box.isPeriodic(0) ? n[0] : n[0] + 1, rows = box.isPeriodic(1) ? n[1] : n[1] + 1;
        return IntStream.range(0, rows)
                .boxed()
                .flatMap(j -> IntStream.range(0, columns)
                        .mapToObj(
                                i -> box.lower().plus(new Vector(box.length(0) * i / n[0], box.length(1) * j / n[1]))));
    }

    /** A domain's own rectangle. */
    static Extension of(Domain domain, int resolution, PointCloud cloud, double clearance) {
        Domain box = box(domain, 0, 0);
        int[] n = box.counts(resolution);
        return new Extension(
                box,
                List.of(n[0], n[1]),
                nodes(box, n)
                        .filter(p -> domain.distanceToBodies(p.x(), p.y()) < -clearance * cloud.spacing())
                        .toList(),
                domain.bodies().keySet().stream()
                        .flatMap(name -> Arrays.stream(cloud.wall(name)).boxed())
                        .collect(Collectors.toSet()),
                p -> true);
    }

    /** A rectangle around a mesh. As in Section 3.5 there is no source outside, so only the nearest virtual points matter. */
    static Extension of(Mesh mesh, PointCloud cloud, double clearance) {
        double h = cloud.spacing();
        Domain tight = cloud.domain();
        int[] n = new int[2];
        double[] margin = new double[2];
        for (int d = 0; d < 2; d++) {
            n[d] = (int) Math.round(tight.length(d) / h);
            if (tight.isPeriodic(d)) continue;
            n[d] += Math.max(8, n[d] / 5);
            while (!quick(n[d])) n[d]++;
            margin[d] = (n[d] * h - tight.length(d)) / 2;
        }
        Domain box = box(tight, margin[0], margin[1]);
        Locator locator = mesh.locator();
        Predicate<Vector> inside = p -> locator.findInCells(p.x(), p.y(), 0);
        CellList search =
                new CellList(box, cloud.values(Formulas.formula("x")), cloud.values(Formulas.formula("y")), 3 * h);
        Support near = new Support();
        List<Vector> virtual = nodes(box, n)
                .filter(inside.negate())
                .filter(p -> {
                    search.within(p.x(), p.y(), 3 * h, near);
                    return near.size > 0
                            && IntStream.range(0, near.size)
                                    .allMatch(k -> near.squaredDistance(k) > Math.pow(clearance * h, 2));
                })
                .toList();
        return new Extension(
                box,
                List.of(n[0], n[1]),
                virtual,
                Arrays.stream(cloud.wall()).boxed().collect(Collectors.toSet()),
                inside);
    }

    /** Whether a length has only the factors 2, 3 and 5, for which transforms are fastest. */
    private static boolean quick(int length) {
        int rest = length;
        for (int factor : new int[] {2, 3, 5}) while (rest % factor == 0) rest /= factor;
        return rest == 1;
    }
}
