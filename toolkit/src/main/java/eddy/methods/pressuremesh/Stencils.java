package eddy.methods.pressuremesh;

import eddy.core.Vector;
import eddy.core.internal.Buckets;
import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import eddy.mesh.Entities;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** For each cell or face, the cells and boundary faces whose points a fit there uses. */
final class Stencils {
    /** Each stencil's first member. */
    final int[] start;
    /** A cell, or the number of cells plus the place of a boundary face. */
    final int[] members;
    /** What brings each member beside its stencil on a periodic mesh, as x and y; else empty. */
    final double[] shifts;
    /** Whether each stencil reaches across a periodic side. */
    final boolean[] wraps;
    /** Each stencil's largest member. */
    final int[] largest;

    private record Member(int cell, Vector shift) {
        boolean isIn(List<Member> list, double tolerance) {
            for (Member m : list) if (m.cell == cell && m.shift.minus(shift).norm() < tolerance) return true;
            return false;
        }
    }

    /** Those of the cells, wider ones for when they are not enough, and those of the faces. */
    record Three(Stencils cells, Stencils wide, Stencils faces) {}

    private Stencils(Mesh mesh, int count, IntFunction<List<Member>> cells) {
        Faces faces = mesh.faces();
        int[] boundary = mesh.boundary();
        start = new int[count + 1];
        wraps = new boolean[count];
        IntList all = new IntList();
        DoubleList moves = new DoubleList();
        ObjIntConsumer<Vector> add = (shift, member) -> {
            all.add(member);
            for (int d = 0; d < 2 && !mesh.periods().isEmpty(); d++) moves.add(shift.get(d));
        };
        for (int s = 0; s < count; s++) {
            for (Member m : cells.apply(s)) {
                add.accept(m.shift, m.cell);
                wraps[s] |= m.shift.norm() > 0;
                for (int k = 0; k < mesh.shape(m.cell).faceCount(); k++)
                    if (faces.isBoundary(faces.of(m.cell, k)))
                        add.accept(m.shift, mesh.cellCount() + Arrays.binarySearch(boundary, faces.of(m.cell, k)));
            }
            start[s + 1] = all.size();
        }
        members = all.toArray();
        shifts = moves.toArray();
        largest = IntStream.range(0, count)
                .map(s -> Arrays.stream(members, start[s], start[s + 1]).max().orElseThrow())
                .toArray();
    }

    /**
     * A cell's stencil has the cells that share a vertex with it and those within two faces; a face's has those of its
     * two cells.
     */
    static Three of(Mesh mesh) {
        int n = mesh.cellCount();
        Faces faces = mesh.faces();
        Entities vertices = mesh.entities(0);
        int[] keys = new int[4 * n];
        Arrays.setAll(keys, i -> i % 4 < mesh.shape(i / 4).vertexCount() ? vertices.of(i / 4, i % 4) : -1);
        Buckets corners = Buckets.of(vertices.count(), keys);
        double tolerance = 1e-6 * mesh.upper().minus(mesh.lower()).norm();
        Vector none = new Vector(0, 0);
        IntFunction<List<Member>> across = c -> IntStream.range(0, mesh.shape(c).faceCount())
                .filter(k -> !faces.isBoundary(faces.of(c, k)))
                .mapToObj(k -> {
                    int f = faces.of(c, k), other = 1 - faces.sideOf(c, k);
                    return new Member(faces.cell(f, other), faces.shift(f).times(2 * other - 1));
                })
                .toList();
        List<List<Member>> near = IntStream.range(0, n)
                .mapToObj(c -> {
                    List<Member> found = new ArrayList<>(List.of(new Member(c, none)));
                    for (int v = 0; v < mesh.shape(c).vertexCount(); v++)
                        for (int i = corners.start()[keys[4 * c + v]]; i < corners.start()[keys[4 * c + v] + 1]; i++) {
                            int corner = corners.items()[i];
                            Member m = new Member(
                                    corner / 4,
                                    mesh.vertex(mesh.vertexOf(c, v))
                                            .minus(mesh.vertex(mesh.vertexOf(corner / 4, corner % 4))));
                            if (!m.isIn(found, tolerance)) found.add(m);
                        }
                    return grown(found, across.apply(c), across, tolerance);
                })
                .toList();
        return new Three(
                new Stencils(mesh, n, near::get),
                new Stencils(mesh, n, c -> grown(new ArrayList<>(), near.get(c), near::get, tolerance)),
                new Stencils(
                        mesh,
                        faces.count(),
                        f -> grown(
                                new ArrayList<>(near.get(faces.cell(f, 0))),
                                faces.isBoundary(f) ? List.of() : List.of(new Member(faces.cell(f, 1), faces.shift(f))),
                                near::get,
                                tolerance)));
    }

    /** Adds the neighbours of some cells to a list. */
    private static List<Member> grown(
            List<Member> found, List<Member> from, IntFunction<List<Member>> neighbours, double tolerance) {
        for (Member first : from)
            for (Member second : neighbours.apply(first.cell)) {
                Member m = new Member(second.cell, first.shift.plus(second.shift));
                if (!m.isIn(found, tolerance)) found.add(m);
            }
        return found;
    }
}
