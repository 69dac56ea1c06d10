package eddy.flow.internal;

import eddy.core.Vector;
import eddy.core.internal.Warnings;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What slip walls ask of a mesh. */
public final class SlipWalls {
    /** A wall whose faces turn gently through so many directions is round; a ramp has fewer. */
    private static final int ROUND_DIRECTIONS = 5;

    private SlipWalls() {}

    /** For methods that fix one component of the velocity: the objection to a slip wall that does not run along an axis. */
    public static Optional<String> slanted(Flow flow) {
        Mesh mesh = flow.geometry().sample();
        return flow.conditions().on(mesh).entrySet().stream()
                .filter(e -> e.getKey().kind() == Condition.Kind.SLIP
                        && Arrays.stream(e.getValue())
                                .anyMatch(f -> mesh.faces().normalAxis(f) < 0))
                .map(e -> e.getKey().name())
                .map(name -> "its slip walls must run along x or y"
                        + (name.isEmpty() ? "" : ", and \"" + name + "\" does not"))
                .findFirst();
    }

    /** Warns of a round slip wall that a viscous flow was computed on with straight cells: Babuška's paradox. */
    public static void warnIfRound(Flow flow, Mesh computed) {
        if (flow.viscosity() == 0) return;
        for (Condition c : flow.conditions().on(flow.geometry().sample()).keySet()) {
            if (c.kind() != Condition.Kind.SLIP || !computed.boundaryNames().contains(c.name())) continue;
            Faces faces = computed.faces();
            long directions = Arrays.stream(computed.boundary(c.name()))
                    .filter(f -> !computed.isCurved(faces.cell(f, 0))
                            && computed.roundWalls().isRound(f))
                    .mapToObj(f -> direction(faces.areaVector(f)))
                    .distinct()
                    .count();
            if (directions >= ROUND_DIRECTIONS)
                Warnings.add(
                        "The slip wall \"" + c.name()
                                + "\" is round, but its cells are straight. Their corners hold a viscous flow back, and finer cells do not cure that."
                                + " Use TaylorHood on curved cells: a mesh of second order, or mesh.curved().snapped(name, projection).");
        }
    }

    /** The unit vector, rounded so that round-off makes no new direction. */
    private static List<Long> direction(Vector v) {
        return IntStream.range(0, 3)
                .mapToObj(d -> Math.round(1e4 * v.get(d) / v.norm()))
                .toList();
    }
}
