package eddy.plot;

import eddy.core.EddyException;
import eddy.core.Vector;

/** A parallel projection, by unit vectors: towards the viewer, and to the right and up on the screen. */
record Camera(Vector towards, Vector right, Vector up) {
    /** From an azimuth, counted from the x axis towards the y axis, and an elevation towards z, both in degrees. */
    static Camera of(double azimuth, double elevation) {
        double a = Math.toRadians(azimuth);
        double e = Math.toRadians(elevation);
        return of(
                new Vector(Math.cos(a) * Math.cos(e), Math.sin(a) * Math.cos(e), Math.sin(e)),
                new Vector(-Math.cos(a) * Math.sin(e), -Math.sin(a) * Math.sin(e), Math.cos(e)));
    }

    static Camera of(Vector from, Vector up) {
        Vector towards = from.times(1 / from.norm());
        Vector right = up.cross(towards);
        if (!(right.norm() > 1e-9 * up.norm()))
            throw new EddyException("A camera needs finite angles, or two directions that are not parallel.");
        right = right.times(1 / right.norm());
        return new Camera(towards, right, towards.cross(right));
    }

    /** The point that starts at an index of an array, as x to the right, y up and z towards the viewer. */
    Vector project(double[] numbers, int at) {
        return project(new Vector(numbers[at], numbers[at + 1], numbers[at + 2]));
    }

    Vector project(Vector point) {
        return new Vector(point.dot(right), point.dot(up), point.dot(towards));
    }
}
