package eddy.flow.internal;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.identity;
import static eddy.fem.Forms.normal;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.linalg.Vectors;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Forces and heat flows from what is left of the equations at the unknowns that are given, which is more exact than
 * a gradient at the wall.
 */
final class Reactions {
    private final Flow flow;
    private final Space space;
    /** The part that is the temperature, or -1. */
    private final int heat;

    private final Map<String, Optional<double[][]>> bodies = new ConcurrentHashMap<>();
    private final Map<String, List<Condition>> neighbours = new ConcurrentHashMap<>();

    Reactions(Flow flow, Space space) {
        this.flow = flow;
        this.space = space;
        heat = flow.scalars().contains("temperature")
                ? MixedSystem.FIRST_SCALAR + flow.scalars().indexOf("temperature")
                : -1;
    }

    /**
     * The force on a body that touches no other boundary, or in 3D only other walls. The unknowns on its rim also feel
     * a strip of those, whose share is taken out by the stress, which is small there and converges quickly.
     */
    Optional<Vector> force(String name, double[] reactions, Formula stress, double time) {
        return bodies.computeIfAbsent(name, this::unitVelocities)
                .map(units -> Vector.of(Arrays.stream(units)
                        .mapToDouble(unit -> onNeighbours(name, unit, stress, time) - Vectors.dot(unit, reactions))
                        .toArray()));
    }

    private double onNeighbours(String name, double[] unit, Formula stress, double time) {
        Formula work = dot(dot(stress, normal()), space.field(unit).part(MixedSystem.VELOCITY));
        double sum = 0;
        for (Condition other : neighbours(name))
            sum += Form.of(space.mesh(), flow.conditions().onFacesOf(other, space.mesh(), work))
                    .at(time)
                    .value();
        return sum;
    }

    /** The conditions on the other boundaries that a body touches. */
    private List<Condition> neighbours(String name) {
        return neighbours.computeIfAbsent(
                name,
                key -> flow.conditions().on(space.mesh()).entrySet().stream()
                        .filter(entry -> touches(name, Arrays.stream(entry.getValue())))
                        .map(Map.Entry::getKey)
                        .toList());
    }

    /** The residual of a wall's unknowns, if it has a given temperature and touches no other such wall. */
    OptionalDouble heatFlow(String name, double[] reactions) {
        if (heat < 0 || flow.isOpen(name) || !space.mesh().boundaryNames().contains(name))
            return OptionalDouble.empty();
        Map<Condition, int[]> walls =
                new LinkedHashMap<>(flow.scalar("temperature").conditions().on(space.mesh()));
        walls.keySet().removeIf(c -> c.kind() != Condition.Kind.VALUE);
        if (walls.keySet().stream().noneMatch(c -> c.name().equals(name))
                || touches(name, walls.values().stream().flatMapToInt(Arrays::stream))) return OptionalDouble.empty();
        return OptionalDouble.of(Vectors.dot(unit(space.trial(heat), formula(1), name), reactions));
    }

    private Optional<double[][]> unitVelocities(String name) {
        Mesh mesh = space.mesh();
        if (!mesh.boundaryNames().contains(name)
                || flow.isAxisymmetric()
                || !flow.medium().solidCells().isEmpty()) return Optional.empty();
        boolean given = flow.conditions().on(mesh).keySet().stream()
                .anyMatch(c -> c.kind() == Condition.Kind.VALUE && c.name().equals(name));
        boolean apart = neighbours(name).isEmpty();
        if (!given || !(apart || standsOnWalls(name))) return Optional.empty();
        return Optional.of(IntStream.range(0, mesh.dimension())
                .mapToObj(d -> unit(space.trial(0), identity(mesh.dimension()).component(d), name))
                .toArray(double[][]::new));
    }

    /** Whether a body of a plain 3D flow is at rest, and touches only walls at rest. */
    private boolean standsOnWalls(String name) {
        return space.mesh().dimension() == 3
                && space.element(0).mapping().isEmpty()
                && !flow.medium().viscosityVaries()
                && flow.conditions().on(name).value().isZero()
                && neighbours(name).stream()
                        .allMatch(c ->
                                c.kind() == Condition.Kind.VALUE && c.value().isZero());
    }

    /** Whether a boundary shares a vertex with any of these faces that is not its own. */
    private boolean touches(String name, IntStream others) {
        Faces all = space.mesh().faces();
        int[] faces = space.mesh().boundary(name);
        Set<Integer> own = Arrays.stream(faces)
                .flatMap(f -> Arrays.stream(all.vertices(f)))
                .boxed()
                .collect(Collectors.toSet());
        return others.filter(f -> Arrays.binarySearch(faces, f) < 0)
                .flatMap(f -> Arrays.stream(all.vertices(f)))
                .anyMatch(own::contains);
    }

    /** The unknowns that give a part a unit value on a boundary. */
    private double[] unit(Formula trial, Formula value, String name) {
        double[] unit = new double[space.size()];
        Dirichlet.on(space).with(trial, space.mesh().boundary(name), value).impose(unit, 0);
        return unit;
    }
}
