package eddy.flow;

import static eddy.expr.Formulas.vector;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.flow.internal.Compartments;
import eddy.flow.internal.Periods;
import eddy.linalg.Vectors;
import eddy.mesh.CellMap;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Samples a flow's data over a span of time, to tell what it asks of a method and how fast it is, and to refuse
 * what has no solution.
 */
final class FlowSurvey {
    /** A net flow above this part of all that crosses a closed boundary is no error of quadrature. */
    private static final double IMBALANCE = 0.01;
    /** A velocity below this part of the flow's speed is the round-off of a formula that vanishes there. */
    private static final double ROUND_OFF = 1e-12;

    /**
     * What a given velocity does on its faces: its largest speed, its largest normal part, and that part inwards on
     * each face.
     */
    private record Wall(String name, double largest, double through, Map<Integer, Double> entering) {}

    final Timeline timeline;
    private final Flow flow;
    private final Mesh mesh;
    private final BitSet solid;
    private final double[] times, netOutflow, crossing;
    private final Set<Feature> boundaries = EnumSet.noneOf(Feature.class);
    private final Set<String> crossed = new LinkedHashSet<>();
    /** The faces of the sample through which a given velocity enters, with their names. */
    private final Map<Integer, String> inlets = new HashMap<>();

    private final double given, head, speed;
    private @Nullable Set<Feature> features;

    FlowSurvey(Flow flow, Timeline timeline) {
        this.flow = flow;
        this.timeline = timeline;
        mesh = flow.geometry().sample();
        solid = flow.solidCells();
        times = timeline.times();
        netOutflow = new double[times.length];
        crossing = new double[times.length];
        List<Wall> walls = new ArrayList<>();
        flow.conditions().on(mesh).forEach((c, all) -> {
            int[] faces = Arrays.stream(all).filter(this::isWet).toArray();
            if (faces.length == 0) return;
            switch (c.kind()) {
                case VALUE -> walls.add(wall(c, faces));
                case SLIP -> boundaries.add(Feature.SLIP);
                case FLUX -> boundaries.add(Feature.TRACTION);
                case PRESSURE -> boundaries.add(c.value().isZero() ? Feature.OUTFLOW : Feature.PRESSURE);
            }
        });
        Formula mean = flow.medium().meanVelocity().orElse(flow.rest());
        given = DoubleStream.concat(
                        walls.stream().mapToDouble(Wall::largest),
                        Arrays.stream(timeline.peaks())
                                .map(time -> flow.geometry().largest(mean, time)))
                .reduce(flow.geometry().largest(flow.initial()), Math::max);
        head = Arrays.stream(timeline.peaks()).map(this::head).max().orElseThrow();
        // A head that grows less than twofold is within the margin of every method's step, which also watches the
        // velocity.
        double first = head(0);
        speed = Math.max(given, driven(head > 2 * first ? head : first));
        walls.forEach(this::classify);
    }

    private boolean isWet(int face) {
        return !solid.get(mesh.faces().cell(face, 0));
    }

    /** The least and the largest reduced pressure on the openings; zeros if there is none. */
    static double[] pressureRange(Flow flow, double time) {
        Mesh mesh = flow.geometry().sample();
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        flow.conditions().on(mesh).forEach((c, faces) -> {
            if (c.kind() != Condition.Kind.PRESSURE) return;
            for (int face : faces) {
                Vector p = mesh.faces().centre(face);
                range.accept(c.value().at(p.x(), p.y(), p.z(), time));
            }
        });
        return range.getCount() == 0 ? new double[2] : new double[] {range.getMin(), range.getMax()};
    }

    /** The difference of pressure that the forces and the openings amount to at a time. */
    private double head(double time) {
        Geometry geometry = flow.geometry();
        double[] pressures = pressureRange(flow, time);
        double force = geometry.largest(flow.medium().typical(flow.bodyForce(), flow.rest()), time);
        if (!flow.buoyancy().isZero()) {
            double[] temperatures = flow.carried().range(Scalars.TEMPERATURE, timeline.peaks());
            force += geometry.largest(flow.buoyancy(), time) * (temperatures[1] - temperatures[0]);
        }
        return force * geometry.length() + pressures[1] - pressures[0];
    }

    /**
     * A head drives a flow until either inertia or friction balances it. Friction does in a channel at U = head L/(8ν).
     */
    private double driven(double by) {
        if (by == 0) return 0;
        double free = Math.sqrt(2 * by), balance = by * flow.geometry().length() / 8;
        if (flow.rheology().isEmpty()) return Math.min(free, balance / flow.viscosity());
        // U ν(U) grows with U, so halving the interval of log U finds it.
        double low = 1e-12 * free, high = free;
        for (int halving = 0; halving < 50; halving++) {
            double middle = Math.sqrt(low * high);
            if (middle * viscosityAt(middle) < balance) low = middle;
            else high = middle;
        }
        return high;
    }

    /** The viscosity at the shear rate that a speed gives across the domain. */
    double viscosityAt(double typicalSpeed) {
        double rate = typicalSpeed / flow.geometry().length();
        return flow.rheology()
                .filter(law -> rate > 0)
                .map(law -> law.forRatesNear(rate).viscosity(rate))
                .orElseGet(flow::viscosity);
    }

    private Wall wall(Condition c, int[] faces) {
        CellMap map = mesh.cellMap();
        boolean changes = c.value().dependsOnTime();
        double largest = 0, through = 0;
        Map<Integer, Double> entering = new HashMap<>();
        for (int face : c.value().isZero() ? new int[0] : faces) {
            int cell = mesh.faces().cell(face, 0);
            int[] corners = mesh.faces().corners(face, 0);
            Quadrature rule =
                    Quadrature.of(Shape.of(mesh.dimension() - 1, corners.length), mesh.dimension() == 2 ? 31 : 5);
            Vector area = mesh.faces().areaVector(face);
            double[] weights = rule.weights();
            double[][] points = rule.points();
            double total = Arrays.stream(weights).sum();
            for (int q = 0; q < weights.length; q++) {
                Vector p = map.at(cell, mesh.shape(cell).embed(corners, points[q], mesh.dimension() - 1))
                        .point();
                Vector u = c.value().vectorAt(p.x(), p.y(), p.z(), 0);
                double share = weights[q] / total * (flow.isAxisymmetric() ? 2 * Math.PI * p.x() : 1);
                for (int k = 0; k < times.length; k++) {
                    if (changes) u = c.value().vectorAt(p.x(), p.y(), p.z(), times[k]);
                    double outwards = u.dot(area) / area.norm();
                    netOutflow[k] += share * u.dot(area);
                    crossing[k] += share * Math.abs(u.dot(area));
                    if (outwards < -1e-3 * u.norm()) entering.merge(face, -outwards, Math::max);
                    largest = Math.max(largest, u.norm());
                    through = Math.max(through, Math.abs(outwards));
                }
            }
        }
        return new Wall(c.name(), largest, through, entering);
    }

    private void classify(Wall wall) {
        boolean moves = wall.largest > ROUND_OFF * speed;
        boolean inflow = moves && wall.through > 1e-9 * wall.largest;
        if (inflow) crossed.add(wall.name.isEmpty() ? "the whole boundary" : wall.name);
        boundaries.add(inflow ? Feature.INFLOW : moves ? Feature.MOVING_WALLS : Feature.NO_SLIP);
        wall.entering.forEach((face, inwards) -> {
            if (inwards > ROUND_OFF * speed) inlets.put(face, wall.name.isEmpty() ? "the boundary" : wall.name);
        });
    }

    private void checkBalance() {
        for (int k = 0; k < times.length && !crossed.isEmpty(); k++) {
            if (Math.abs(netOutflow[k]) <= IMBALANCE * crossing[k] + ROUND_OFF * Vectors.maxNorm(crossing)) continue;
            throw new EddyException(
                    "The domain is closed, but the velocity on " + Text.names(crossed) + " gives a net inflow of "
                            + Text.number(-netOutflow[k], 3) + (k == 0 ? "" : " at t = " + Text.number(times[k], 3))
                            + ", which an incompressible fluid cannot take. Make a boundary an outflow(...), or balance the velocities.");
        }
    }

    private void checkMeanVelocity(Formula mean) {
        Geometry geometry = flow.geometry();
        if (mesh.periods().isEmpty())
            throw new EddyException(
                    "A mean velocity needs a periodic domain. Make it periodic(...), or give a velocity on an inlet.");
        for (double time : timeline.peaks()) {
            Vector u = mean.vectorAt(0, 0, 0, time);
            if (geometry.largest(mean.minus(vector(u.x(), u.y(), u.z())), time) > 0
                    || u.minus(Periods.projection(mesh, u)).norm() > 1e-9 * u.norm())
                throw new EddyException(
                        "The mean velocity must be the same everywhere and point along the periodic directions, but it is "
                                + mean + ".");
        }
    }

    private void check() {
        flow.conditions().checkComplete(mesh, this::isWet, "velocity, noSlip, slip, outflow or pressure");
        if (isEnclosed() && flow.density().isEmpty()) checkBalance();
        if (flow.isAxisymmetric() && flow.terms().has(FlowTerms.EXACT_VELOCITY))
            throw new EddyException("An axisymmetric flow cannot be manufactured. Give its force with bodyForce(...).");
        if (flow.isAxisymmetric()
                && !flow.terms()
                        .get(FlowTerms.GRAVITY, flow.rest())
                        .component(0)
                        .isZero())
            throw new EddyException("Gravity must point along the axis of symmetry, which is y.");
        flow.medium().meanVelocity().ifPresent(this::checkMeanVelocity);
        flow.density().ifPresent(flow.carried()::check);
    }

    /** What a method must handle, in a new set. */
    synchronized Set<Feature> features() {
        if (features == null) {
            Set<Feature> found = flow.geometry().features();
            if (flow.viscosity() == 0) found.add(Feature.NO_VISCOSITY);
            check();
            found.addAll(flow.terms().features());
            if (!flow.bodyForce().isZero()) found.add(Feature.BODY_FORCE);
            if (flow.medium().dependsOnSolution(flow.bodyForce())) found.add(Feature.COUPLED_SOURCES);
            if (!flow.buoyancy().isZero()) found.add(Feature.BUOYANCY);
            flow.turbulence().ifPresent(model -> found.addAll(model.features()));
            found.addAll(flow.carried().features(inlets));
            found.addAll(boundaries);
            found.addAll(Compartments.features(flow, times));
            features = found;
        }
        return EnumSet.copyOf(features);
    }

    boolean isEnclosed() {
        return Collections.disjoint(boundaries, Set.of(Feature.OUTFLOW, Feature.PRESSURE, Feature.TRACTION));
    }

    double speed() {
        return speed;
    }

    /** The largest speed of the initial data and the boundaries. */
    double givenSpeed() {
        return given;
    }

    /** The largest difference of pressure that the forces and the openings amount to. */
    double largestHead() {
        return head;
    }
}
