package eddy.particles.internal;

import eddy.core.EddyException;
import eddy.core.Vector;

/**
 * Follows straight segments from cell to cell. Walls mirror what is left of a segment, periodic faces shift it, and open faces
 * end it. A segment ends only in a cell that holds its end, so round-off cannot lose a particle. It allocates nothing; use one
 * for each thread.
 */
public final class CellWalk {
    private static final int MOST_STALLS = 1000;

    /** Where the walk is. */
    public final double[] at = padded();
    /** Where the segment ends. */
    public final double[] to = padded();
    /** A point that is mirrored and shifted with the segment. */
    public final double[] position = padded();
    /** A vector that is mirrored with the segment. */
    public final double[] velocity = padded();
    /** The sum of the periodic shifts, which the caller clears. */
    public final double[] shift = padded();
    /** The cell of {@link #at}. */
    public int cell;

    private final CellPlanes mesh;
    private final double[] planes;
    private final boolean[] open;
    private int plane;

    /** A walk on which the faces that are marked are open, and the rest of the boundary is a wall. */
    public CellWalk(CellPlanes mesh, boolean[] open) {
        this.mesh = mesh;
        this.open = open;
        planes = mesh.planes;
    }

    /** Three coordinates, and room that keeps two threads off one cache line. */
    private static double[] padded() {
        return new double[16];
    }

    /** Moves to the middle of a cell. */
    public void startIn(int newCell) {
        cell = newCell;
        System.arraycopy(mesh.centres, 3 * cell, at, 0, 3);
    }

    /** Walks from a point of a cell to another point, and returns its cell, or -1 if the walk left by an open face. */
    public int move(int from, double x, double y, double toX, double toY) {
        cell = from;
        at[0] = x;
        at[1] = y;
        to[0] = toX;
        to[1] = toY;
        return finish() ? cell : -1;
    }

    /** Walks to the segment's end; false if it left by an open face. */
    public boolean finish() {
        for (int stalls = 0; ; ) {
            double theta = exit();
            if (theta >= 1) break;
            if (!cross(theta)) return false;
            // Through an edge or a vertex the order of the cells is open, and a walk could circle.
            stalls = theta < 1e-12 ? stalls + 1 : 0;
            if (stalls > 8) nudge(stalls - 8);
            if (stalls > MOST_STALLS) throw stuck();
        }
        for (int d = 0; d < 3; d++) at[d] = to[d];
        return true;
    }

    private EddyException stuck() {
        return new EddyException("A particle cannot get from " + new Vector(at[0], at[1], at[2]) + " to "
                + new Vector(to[0], to[1], to[2]) + ": cell " + cell
                + " is too distorted, or the step spans too many cells. Mend the mesh there, or take a shorter step.");
    }

    private void nudge(int attempt) {
        double part = Math.min(1, 1e-10 * Math.pow(4, attempt));
        for (int d = 0; d < 3; d++) at[d] += part * (mesh.centres[3 * cell + d] - at[d]);
    }

    private double distance(int k, double[] p) {
        return planes[4 * k] * p[0] + planes[4 * k + 1] * p[1] + planes[4 * k + 2] * p[2] - planes[4 * k + 3];
    }

    /** The part of the segment that lies before its first exit from the cell; 1 if it ends inside. */
    public double exit() {
        double[][] fans = mesh.fans;
        if (fans != null && fans[cell] != null) return exit(fans[cell]);
        double least = 1;
        for (int k = mesh.start[cell], end = mesh.start[cell + 1]; k < end; k++) {
            double after = distance(k, to);
            if (after <= mesh.tolerance) continue;
            double theta = fraction(distance(k, at), after);
            if (theta < least) {
                least = theta;
                plane = k;
            }
        }
        return least;
    }

    private static double fraction(double before, double after) {
        return before >= 0 ? 0 : before / (before - after);
    }

    /** A cell with warped faces is not convex, so the segment must also pass through a plane's triangle. */
    private double exit(double[] fan) {
        int first = mesh.start[cell], end = mesh.start[cell + 1];
        for (int attempt = 1; attempt < 20; attempt++) {
            double least = 1;
            boolean outside = false;
            for (int k = first; k < end; k++) {
                double after = distance(k, to);
                if (after <= mesh.tolerance) continue;
                double before = distance(k, at), theta = fraction(before, after);
                if (theta < least && before <= 4 * mesh.tolerance && pierces(fan, 9 * (k - first), at, 0)) {
                    least = theta;
                    plane = k;
                }
                outside = outside || (least == 1 && pierces(fan, 9 * (k - first), mesh.centres, 3 * cell));
            }
            if (least < 1 || !outside) return least;
            nudge(attempt);
        }
        throw stuck();
    }

    /** The edge tests of Balvet et al. (31): whether the line from a point to the segment's end leaves through a triangle. */
    private boolean pierces(double[] fan, int first, double[] from, int offset) {
        double x = from[offset], y = from[offset + 1], z = from[offset + 2];
        double dx = to[0] - x, dy = to[1] - y, dz = to[2] - z;
        double slack = mesh.tolerance * (Math.abs(dx) + Math.abs(dy) + Math.abs(dz));
        double ax = fan[first + 6] - x, ay = fan[first + 7] - y, az = fan[first + 8] - z;
        for (int i = first; i < first + 9; i += 3) {
            double bx = fan[i] - x, by = fan[i + 1] - y, bz = fan[i + 2] - z;
            double side = (ay * bz - az * by) * dx + (az * bx - ax * bz) * dy + (ax * by - ay * bx) * dz;
            // Without slack, a line through a vertex can miss all the triangles around it.
            if (side < -slack * (Math.abs(ax - bx) + Math.abs(ay - by) + Math.abs(az - bz))) return false;
            ax = bx;
            ay = by;
            az = bz;
        }
        return true;
    }

    /** Moves to the exit that was last found, and through it; false if it is open. */
    public boolean cross(double theta) {
        for (int d = 0; d < 3; d++) at[d] += theta * (to[d] - at[d]);
        int next = mesh.beyond[plane];
        if (next < 0) return crossBoundary(next);
        cell = next;
        return true;
    }

    private boolean crossBoundary(int next) {
        if (next < -1) {
            cell = -2 - next;
            for (int d = 0; d < 3; d++) {
                double by = (2 * (mesh.sides[plane] & 1) - 1) * mesh.shifts[3 * face() + d];
                at[d] += by;
                to[d] += by;
                position[d] += by;
                shift[d] += by;
            }
            return true;
        }
        if (open[face()]) return false;
        double end = distance(plane, to), point = distance(plane, position);
        double speed = distance(plane, velocity) + planes[4 * plane + 3];
        for (int d = 0; d < 3; d++) {
            double twice = 2 * planes[4 * plane + d];
            to[d] -= twice * end;
            position[d] -= twice * point;
            velocity[d] -= twice * speed;
        }
        return true;
    }

    /** The face of the last exit. */
    public int face() {
        return mesh.sides[plane] >> 1;
    }
}
