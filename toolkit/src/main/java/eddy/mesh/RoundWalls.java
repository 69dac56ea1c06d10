package eddy.mesh;

import eddy.core.Vector;
import eddy.core.internal.Buckets;
import eddy.core.internal.IntList;
import eddy.core.internal.Internal;
import java.util.Arrays;

/**
 * The boundary faces that stand for a round wall, told by the angles between them. The true wall lies a little beside such a
 * face, and so does the boundary of another mesh of the same domain.
 */
@Internal
public final class RoundWalls {
    /** Faces that meet at a larger angle than those of an octagon, 45 degrees, make a corner. */
    private static final double CORNER = Math.toRadians(46);
    /** A smaller angle is round-off. */
    private static final double FLAT = 1e-6;
    /** An octagon's sides lie this part of the radius inside its circle, and no mesh is taken to be coarser. */
    private static final double COARSEST = 0.08;
    /** Nor is a cell taken to be longer than this part of the mesh. */
    private static final double LONGEST_CELL = 0.25;

    private final Mesh mesh;
    private final Faces faces;
    private final int[] boundary;
    /** For each boundary face, the largest curvature towards a neighbour, and the largest that bends round the mesh. */
    private final double[] curvature;

    private final double[] convexity;
    private final double[] bulges;
    private final double[] gaps;
    private final double largestBulge;
    private final double largestGap;

    RoundWalls(Mesh mesh) {
        this.mesh = mesh;
        faces = mesh.faces();
        boundary = mesh.dimension() == 1 ? new int[0] : faces.boundary();
        curvature = new double[boundary.length];
        convexity = new double[boundary.length];
        findCurvatures();
        bulges = new double[boundary.length];
        gaps = new double[boundary.length];
        double longest = LONGEST_CELL * mesh.upper().minus(mesh.lower()).norm();
        for (int i = 0; i < boundary.length; i++) {
            if (curvature[i] == 0) continue;
            double width = width(boundary[i]);
            // A chord of length h lies κ h²/8 from its arc; twice that allows for a curvature that varies.
            bulges[i] = convexity[i] * width * width / 4;
            double ofCoarserMesh = Math.min(COARSEST / curvature[i], curvature[i] * longest * longest / 8);
            gaps[i] = Math.max(curvature[i] * width * width / 4, ofCoarserMesh);
        }
        largestBulge = Arrays.stream(bulges).max().orElse(0);
        largestGap = Arrays.stream(gaps).max().orElse(0);
    }

    private void findCurvatures() {
        int[] start = new int[boundary.length + 1];
        IntList corners = new IntList();
        Vector[] normals = new Vector[boundary.length];
        Vector[] centres = new Vector[boundary.length];
        for (int i = 0; i < boundary.length; i++) {
            for (int v : faces.vertices(boundary[i])) corners.add(v);
            start[i + 1] = corners.size();
            Vector area = faces.areaVector(boundary[i]);
            normals[i] = area.times(1 / area.norm());
            centres[i] = faces.centre(boundary[i]);
        }
        Buckets around = Buckets.inverse(mesh.vertexCount(), start, corners.toArray());
        for (int i = 0; i < boundary.length; i++) {
            for (int k = start[i]; k < start[i + 1]; k++) {
                for (int n = around.start()[corners.get(k)]; n < around.start()[corners.get(k) + 1]; n++) {
                    int other = around.items()[n];
                    Vector turn = normals[other].minus(normals[i]);
                    Vector step = centres[other].minus(centres[i]);
                    if (turn.norm() < FLAT || turn.norm() > 2 * Math.sin(CORNER / 2)) continue;
                    double bend = turn.norm() / step.norm();
                    curvature[i] = Math.max(curvature[i], bend);
                    if (turn.dot(step) > 0) convexity[i] = Math.max(convexity[i], bend);
                }
            }
        }
    }

    private double width(int face) {
        double width = 0;
        int[] corners = faces.vertices(face);
        for (int a : corners)
            for (int b : corners)
                width = Math.max(width, mesh.vertex(a).minus(mesh.vertex(b)).norm());
        return width;
    }

    /** Whether a face is on the boundary and meets another at an angle that is no corner. */
    public boolean isRound(int face) {
        int i = Arrays.binarySearch(boundary, face);
        return i >= 0 && curvature[i] > 0;
    }

    /** How far outside a face the true wall may lie, or with {@code otherMesh} the boundary of another mesh. */
    double reach(int face, boolean otherMesh) {
        int i = faces.isBoundary(face) ? Arrays.binarySearch(boundary, face) : -1;
        return i < 0 ? 0 : (otherMesh ? gaps : bulges)[i];
    }

    double largestReach(boolean otherMesh) {
        return otherMesh ? largestGap : largestBulge;
    }

    int face(int cell, int local) {
        return faces.of(cell, local);
    }

    /** The point of a straight face that is nearest to a point. */
    Vector nearest(int face, Vector p) {
        Vector[] corners =
                Arrays.stream(faces.vertices(face)).mapToObj(mesh::vertex).toArray(Vector[]::new);
        Vector area = faces.areaVector(face);
        Vector best = corners[0];
        boolean above = corners.length > 2;
        for (int k = 0; k < corners.length; k++) {
            Vector edge = corners[(k + 1) % corners.length].minus(corners[k]);
            Vector offset = p.minus(corners[k]);
            Vector foot = corners[k].plus(edge.times(Math.max(0, Math.min(1, offset.dot(edge) / edge.dot(edge)))));
            if (foot.minus(p).norm() < best.minus(p).norm()) best = foot;
            above &= edge.cross(offset).dot(area) >= 0;
        }
        return above ? p.minus(area.times(p.minus(faces.centre(face)).dot(area) / area.dot(area))) : best;
    }
}
