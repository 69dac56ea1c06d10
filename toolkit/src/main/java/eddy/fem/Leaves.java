package eddy.fem;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.expr.internal.Node;
import eddy.expr.internal.Symbol;
import eddy.mesh.Locator;
import eddy.mesh.Mesh;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The symbols that have a value only in a cell or on a face. Side 1 of an interior face is the neighbour. */
final class Leaves {
    private Leaves() {}

    /** One component of a trial function, a test function or a field, or a derivative of it. */
    record Value(Owner owner, DofMap map, int offset, int code, int side, boolean frozen) implements Symbol {
        Value(Owner owner, DofMap map, int offset) {
            this(owner, map, offset, 0, 0, false);
        }

        @Override
        public Node derivative(int axis) {
            if (axis == 3 && !(owner instanceof Data))
                throw new EddyException(
                        "A trial or test function has no time derivative. Write a difference, such as u.minus(old).over(dt).");
            if (axis >= dimension()) return Node.ZERO;
            int taken = code % Basis.CODES;
            if (taken >= 4)
                throw new EddyException(
                        "Finite element functions have derivatives up to the second. Integrate by parts.");
            int next = taken == 0 ? 1 + axis : 4 + 3 * Math.min(axis, taken - 1) + Math.max(axis, taken - 1);
            return Node.of(new Value(owner, map, offset, code - taken + next, side, frozen));
        }

        // A record's own equals and hashCode are linked at run time, which a first solve would wait for.
        @Override
        public boolean equals(Object other) {
            return other instanceof Value v
                    && offset == v.offset
                    && code == v.code
                    && side == v.side
                    && frozen == v.frozen
                    && map.equals(v.map)
                    && owner.equals(v.owner);
        }

        @Override
        public int hashCode() {
            return Objects.hash(owner, map, offset, code, side, frozen);
        }

        int order() {
            int taken = code % Basis.CODES;
            return taken == 0 ? 0 : taken < 4 ? 1 : 2;
        }

        boolean is(Role role) {
            return owner instanceof Argument argument && argument.role == role;
        }

        @Override
        public double value(double x, double y, double z, double t) {
            if (owner instanceof Data data)
                return Probe.of(map.mesh).locateFromOtherMesh(x, y, z).value(map, data.values, offset, code);
            throw new EddyException(
                    "A trial or test function has no values. Put the form into Equation.of(a, L), and evaluate the solution.");
        }

        @Override
        public String label() {
            String name = (owner instanceof Data ? "w" : is(Role.TRIAL) ? "u" : "v")
                    + (offset == 0 ? "" : Integer.toString(offset / map.size))
                    + (map.isVector() ? "xyz".charAt(code / Basis.CODES) : "");
            int taken = code % Basis.CODES;
            if (taken == 0) return name;
            return name + "_"
                    + (taken < 4
                            ? "" + "xyz".charAt(taken - 1)
                            : "" + "xyz".charAt((taken - 4) / 3) + "xyz".charAt((taken - 4) % 3));
        }

        @Override
        public int dimension() {
            return map.mesh.dimension();
        }
    }

    enum Role {
        TRIAL,
        TEST
    }

    sealed interface Owner permits Argument, Data {}

    record Argument(Space space, Role role) implements Owner {}

    /** A field's unknowns; two are equal if they are one array. */
    record Data(double[] values) implements Owner {}

    /** A symbol that is constant on a cell or a face, and has no value elsewhere. */
    interface Local extends Symbol {
        @Override
        default Node derivative(int axis) {
            return Node.ZERO;
        }

        @Override
        default double value(double x, double y, double z, double t) {
            throw new EddyException(label() + " has a value only inside an integral.");
        }
    }

    enum Quantity {
        NORMAL,
        CELL_SIZE,
        CELL_MEASURE,
        FACE_MEASURE,
        CELL_AXIS
    }

    record Geometry(Quantity quantity, int index, int side) implements Local {
        @Override
        public String label() {
            return quantity == Quantity.NORMAL
                    ? "n_" + "xyz".charAt(index)
                    : quantity.name().toLowerCase(Locale.ROOT);
        }
    }

    /** A factor of 1 that says which cell of an interior face its term belongs to, for integrals cell by cell. */
    record Share(int side) implements Local {
        @Override
        public String label() {
            return side == 0 ? "own" : "other";
        }
    }

    enum Place {
        CELLS,
        BOUNDARY,
        INTERIOR,
        POINT
    }

    /** A factor that says where its term is integrated. */
    record Measure(Place place, List<String> names, List<Double> point) implements Local {
        static final Measure ALL_CELLS = new Measure(Place.CELLS, List.of());

        Measure(Place place, List<String> names) {
            this(place, names, List.of());
        }

        /** A locator that stands at the point. */
        Locator locate(Mesh mesh) {
            if (point.size() != mesh.dimension())
                throw new EddyException("A point of a " + mesh.dimension() + "D mesh has " + mesh.dimension()
                        + " coordinates, not " + point.size() + ".");
            Vector place = Vector.of(point.stream().mapToDouble(x -> x).toArray());
            Locator locator = mesh.locator();
            locator.locate(place.x(), place.y(), place.z());
            return locator;
        }

        @Override
        public String label() {
            return List.of("dV", "ds", "dS", "delta").get(place.ordinal());
        }
    }
}
