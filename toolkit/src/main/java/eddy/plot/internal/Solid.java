package eddy.plot.internal;

import eddy.core.Vector;

/** What a scene is cut from: a body in space, with or without a value at each of its points. */
public interface Solid {
    /**
     * Triangles and line segments. A triangle has x, y, z and the value for each corner, and a segment x, y and z for
     * each end. The colour bar must also cover the values in {@code range}.
     */
    record Facets(double[] triangles, double[] segments, double[] range) {
        public static final int CORNER = 4;
        public static final int VALUE = 3;
    }

    boolean hasValues();

    Vector lower();

    Vector upper();

    /** The sharp edges of the body. */
    Facets outline();

    /** These boundaries, or all. */
    Facets boundary(String... names);

    Facets slice(int axis, double place);

    Facets isosurface(double value);
}
