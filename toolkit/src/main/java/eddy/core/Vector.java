package eddy.core;

import eddy.core.internal.Text;
import java.util.Objects;

/** A point or a vector. In 1D and 2D the unused components are zero. */
public record Vector(double x, double y, double z) {
    /** A vector in the plane. */
    public Vector(double x, double y) {
        this(x, y, 0);
    }

    /** The vector with these one to three components. */
    public static Vector of(double... components) {
        int n = components.length;
        if (n < 1 || n > 3) throw new EddyException("A point has 1 to 3 coordinates, not " + n + ".");
        return new Vector(components[0], n > 1 ? components[1] : 0, n > 2 ? components[2] : 0);
    }

    /** Component 0, 1 or 2. */
    public double get(int axis) {
        return Objects.checkIndex(axis, 3) == 0 ? x : axis == 1 ? y : z;
    }

    /** The sum. */
    public Vector plus(Vector other) {
        return new Vector(x + other.x, y + other.y, z + other.z);
    }

    /** The difference. */
    public Vector minus(Vector other) {
        return new Vector(x - other.x, y - other.y, z - other.z);
    }

    /** A multiple. */
    public Vector times(double factor) {
        return new Vector(factor * x, factor * y, factor * z);
    }

    /** The scalar product. */
    public double dot(Vector other) {
        return x * other.x + y * other.y + z * other.z;
    }

    /** The vector product. */
    public Vector cross(Vector other) {
        return new Vector(y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }

    /** The Euclidean length. */
    public double norm() {
        return Math.sqrt(dot(this));
    }

    @Override
    public String toString() {
        return "(" + Text.number(x) + ", " + Text.number(y) + (z == 0 ? "" : ", " + Text.number(z)) + ")";
    }
}
