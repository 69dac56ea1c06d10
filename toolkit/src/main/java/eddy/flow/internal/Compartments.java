package eddy.flow.internal;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.magnitude;
import static eddy.fem.Forms.normal;

import eddy.core.EddyException;
import eddy.core.internal.IntList;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.fem.BoundarySamples;
import eddy.fem.FreeConstant;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Condition.Kind;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.Transport;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The parts of a flow's mesh between which no fluid passes, as they do not touch or a wall lies between them. The
 * pressure jumps across a wall inside the mesh, and has a free constant in each part that has no opening.
 */
public final class Compartments {
    /** A net flow above this part of all that crosses a closed boundary is no error of quadrature. */
    private static final double IMBALANCE = 0.01;

    private final Mesh mesh;
    private final Map<Condition, int[]> conditions;
    /** The faces inside the mesh that have a condition, and these with the surfaces of solids. */
    private final BitSet thinWalls = new BitSet(), walls = new BitSet();

    /** The cells of each part that has no opening. */
    private final List<int[]> enclosed = new ArrayList<>();

    private int count;

    /** Those of a flow on a mesh of its geometry. */
    public Compartments(Flow flow, Mesh mesh) {
        this.mesh = mesh;
        conditions = flow.conditions().on(mesh);
        Faces faces = mesh.faces();
        BitSet atOpening = new BitSet();
        conditions.forEach((c, own) -> {
            for (int f : own) {
                if (!faces.isBoundary(f)) thinWalls.set(f);
                else if (c.kind() != Kind.VALUE && c.kind() != Kind.SLIP) atOpening.set(faces.cell(f, 0));
            }
        });
        BitSet seen = flow.medium().solidCells();
        walls.or(thinWalls);
        for (int f : seen.isEmpty() ? new int[0] : faces.interior())
            if (seen.get(faces.cell(f, 0)) != seen.get(faces.cell(f, 1))) walls.set(f);
        for (int c = seen.nextClearBit(0); c < mesh.cellCount(); c = seen.nextClearBit(c), count++) {
            int[] cells = reached(c, seen);
            if (Arrays.stream(cells).noneMatch(atOpening::get)) enclosed.add(cells);
        }
    }

    private int[] reached(int first, BitSet seen) {
        Faces faces = mesh.faces();
        IntList cells = new IntList();
        cells.add(first);
        seen.set(first);
        for (int i = 0; i < cells.size(); i++) {
            for (int k = 0; k < mesh.shape(cells.get(i)).faceCount(); k++) {
                int f = faces.of(cells.get(i), k);
                int other = faces.cell(f, 0) + faces.cell(f, 1) - cells.get(i);
                if (faces.isBoundary(f) || walls.get(f) || seen.get(other)) continue;
                seen.set(other);
                cells.add(other);
            }
        }
        return cells.toArray();
    }

    /** The pressure's space, cut so that it may jump across the walls. */
    public Space separate(Space pressure) {
        return count == 1 && walls.isEmpty() ? pressure : pressure.cutAlong(walls);
    }

    /** The free constants of a component that is in such a space. */
    public List<FreeConstant> constants(Space space, int component) {
        return enclosed.stream()
                .map(cells -> new FreeConstant(space, component, cells))
                .toList();
    }

    /**
     * What a flow has of walls inside and of separate parts. It refuses a condition that means nothing inside a mesh,
     * and a closed part whose inflow does not balance at one of these times.
     */
    public static Set<Feature> features(Flow flow, double[] times) {
        Set<Feature> features = EnumSet.noneOf(Feature.class);
        Mesh mesh = flow.geometry().sample();
        if (mesh.hasHangingNodes()) return features;
        Compartments parts = new Compartments(flow, mesh);
        parts.conditions.forEach((c, faces) -> {
            if (c.kind() != Kind.VALUE && liesInside(mesh, faces))
                throw new EddyException("\"" + c.name() + "\" lies inside the mesh, where only a velocity can be given."
                        + " Use noSlip or velocity there, or mesh the wall as a thin hole.");
        });
        if (!parts.thinWalls.isEmpty()) features.add(Feature.INTERIOR_WALLS);
        for (String name : flow.scalars()) features.addAll(features(flow.scalar(name)));
        if (parts.count == 1 || parts.enclosed.isEmpty()) return features;
        features.add(Feature.SEPARATE_FLOWS);
        for (int[] cells : parts.enclosed) for (double time : times) parts.checkBalance(cells, time);
        return features;
    }

    /** The same for a scalar. */
    public static Set<Feature> features(Transport transport) {
        Set<Feature> features = EnumSet.noneOf(Feature.class);
        Mesh mesh = transport.geometry().sample();
        transport.conditions().on(mesh).forEach((c, faces) -> {
            if (!liesInside(mesh, faces)) return;
            if (c.kind() == Kind.FLUX && c.value().isZero())
                throw new EddyException(
                        "\"" + c.name() + "\" lies inside the mesh, where a flux is a source and cannot insulate."
                                + " Leave the condition out to let the scalar pass, or mesh the wall as a thin hole.");
            if (transport.diffusivity().isZero())
                throw new EddyException(
                        "\"" + c.name() + "\" lies inside the mesh, where a condition needs a diffusivity.");
            features.add(Feature.INTERIOR_WALLS);
        });
        return features;
    }

    private static boolean liesInside(Mesh mesh, int[] faces) {
        int[] outer = mesh.boundary();
        return Arrays.stream(faces).anyMatch(f -> Arrays.binarySearch(outer, f) < 0);
    }

    private void checkBalance(int[] cells, double time) {
        double[] indicator = new double[mesh.cellCount()];
        for (int c : cells) indicator[c] = 1;
        Formula inside = Space.discontinuous(mesh, 0).field(indicator).formula();
        double net = 0, crossing = 0, sliding = 0;
        for (var entry : conditions.entrySet()) {
            if (entry.getKey().kind() != Kind.VALUE || entry.getKey().value().isZero()) continue;
            Formula velocity = entry.getKey().value().times(inside);
            net += BoundarySamples.integral(mesh, entry.getValue(), dot(velocity, normal()), time);
            crossing += BoundarySamples.integral(mesh, entry.getValue(), magnitude(dot(velocity, normal())), time);
            sliding += BoundarySamples.integral(mesh, entry.getValue(), magnitude(velocity), time);
        }
        if (Math.abs(net) > IMBALANCE * crossing + 1e-9 * sliding)
            throw new EddyException(
                    "The part of the mesh around " + mesh.cellCentre(cells[0])
                            + " is closed, but its boundary's velocity gives a net inflow of " + Text.number(-net, 3)
                            + (time == 0 ? "" : " at t = " + Text.number(time, 3))
                            + ", which an incompressible fluid cannot take. Give it an outflow(...), or balance the velocities.");
    }
}
