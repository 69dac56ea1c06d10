package eddy.flow;

import static eddy.expr.Formulas.formula;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Text;
import eddy.linalg.Vectors;
import eddy.mesh.CellMap;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Samples a flow's data, to tell what kinds of boundary it has, how fast it is and whether its inflow balances. */
final class FlowSurvey {
    /** Data that vanish at t = 0 show themselves at one of these. */
    private static final double[] TIMES = {0, 0.37, 1.9};

    private final Set<Feature> features = EnumSet.noneOf(Feature.class);
    private final Set<String> crossed = new LinkedHashSet<>();
    private final double[] netOutflow = new double[TIMES.length];
    private final double[] crossing = new double[TIMES.length];
    private final Map<Integer, String> inlets = new HashMap<>();
    private final double speed;
    private double wallSpeed;

    FlowSurvey(Flow flow) {
        Mesh mesh = flow.geometry().sample();
        DoubleList pressures = new DoubleList();
        flow.conditions().on(mesh).forEach((c, faces) -> {
            switch (c.kind()) {
                case VALUE -> velocity(mesh, c, faces);
                case SLIP -> features.add(Feature.SLIP);
                case FLUX -> features.add(Feature.TRACTION);
                case PRESSURE -> {
                    features.add(c.value().isZero() ? Feature.OUTFLOW : Feature.PRESSURE);
                    Vector p = mesh.faces().centre(faces[0]);
                    pressures.add(c.value().at(p.x(), p.y(), p.z()));
                }
            }
        });
        double length = flow.geometry().length();
        var range = Arrays.stream(pressures.toArray()).summaryStatistics();
        double head = flow.geometry().largest(flow.bodyForce()) * length
                + (range.getCount() == 0 ? 0 : range.getMax() - range.getMin());
        if (!flow.buoyancyAt(formula("x")).isZero()) {
            double[] t = flow.carried().range(Scalars.TEMPERATURE);
            head += length
                    * flow.geometry().largest(flow.buoyancyAt(formula(t[1])).minus(flow.buoyancyAt(formula(t[0]))));
        }
        // A head drives a flow until either inertia or friction balances it.
        double driven = head == 0 ? 0 : Math.min(Math.sqrt(2 * head), head * length / (8 * flow.viscosity()));
        speed = Math.max(Math.max(wallSpeed, driven), flow.geometry().largest(flow.initial()));
    }

    private void velocity(Mesh mesh, Condition c, int[] faces) {
        Faces all = mesh.faces();
        CellMap map = mesh.cellMap();
        double largest = 0;
        double through = 0;
        for (int f : c.value().isZero() ? new int[0] : faces) {
            int cell = all.cell(f, 0);
            int[] corners = all.corners(f, 0);
            Quadrature rule =
                    Quadrature.of(Shape.of(mesh.dimension() - 1, corners.length), mesh.dimension() == 2 ? 31 : 5);
            Vector area = all.areaVector(f);
            double measure = Arrays.stream(rule.weights()).sum();
            for (int k = 0; k < (c.value().dependsOnTime() ? TIMES.length : 1); k++) {
                for (int q = 0; q < rule.size(); q++) {
                    Vector p = map.at(cell, mesh.shape(cell).embed(corners, rule.points()[q], mesh.dimension() - 1))
                            .point();
                    Vector u = c.value().vectorAt(p.x(), p.y(), p.z(), TIMES[k]);
                    for (int j = k; j < (c.value().dependsOnTime() ? k + 1 : TIMES.length); j++) {
                        netOutflow[j] += rule.weights()[q] / measure * u.dot(area);
                        crossing[j] += rule.weights()[q] / measure * Math.abs(u.dot(area));
                    }
                    if (u.dot(area) < -1e-3 * u.norm() * area.norm() - 1e-12)
                        inlets.put(f, c.name().isEmpty() ? "the boundary" : c.name());
                    largest = Math.max(largest, u.norm());
                    through = Math.max(through, Math.abs(u.dot(area)) / area.norm());
                }
            }
        }
        wallSpeed = Math.max(wallSpeed, largest);
        boolean inflow = largest > 1e-12 && through > 1e-9 * largest;
        if (inflow) crossed.add(c.name().isEmpty() ? "the whole boundary" : c.name());
        features.add(inflow ? Feature.INFLOW : largest > 1e-12 ? Feature.MOVING_WALLS : Feature.NO_SLIP);
    }

    void checkBalance(double tolerance) {
        for (int k = 0; k < TIMES.length && !crossed.isEmpty(); k++) {
            if (Math.abs(netOutflow[k]) <= tolerance * crossing[k] + 1e-12 * Vectors.maxNorm(crossing)) continue;
            throw new EddyException(
                    "The domain is closed, but the velocity on " + Text.names(crossed) + " gives a net inflow of "
                            + Text.number(-netOutflow[k], 3) + (k == 0 ? "" : " at t = " + TIMES[k])
                            + ", which an incompressible fluid cannot take. Make a boundary an outflow(...), or balance the velocities.");
        }
    }

    /** The faces of the sample through which a given velocity enters, with their names. */
    Map<Integer, String> inlets() {
        return inlets;
    }

    Set<Feature> boundaryFeatures() {
        return features;
    }

    double speed() {
        return speed;
    }
}
