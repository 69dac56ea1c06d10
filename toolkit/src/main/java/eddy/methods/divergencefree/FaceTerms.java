package eddy.methods.divergencefree;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.minus;
import static eddy.fem.Forms.average;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.faceMeasure;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.neighbour;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onFaces;

import eddy.expr.Formula;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.internal.MixedSystem.Terms;
import eddy.mesh.Mesh;

/**
 * The terms that join tangential velocities across faces and to the walls: a symmetric interior penalty, and the
 * upwind flux.
 */
final class FaceTerms {
    private final Flow flow;
    private final Mesh mesh;
    /**
     * The penalty of an interior face over the viscosity, as one of its cells asks for it. A wall has twice as much.
     */
    private final Formula penalty;

    FaceTerms(Flow flow, Space velocity) {
        this.flow = flow;
        mesh = velocity.mesh();
        int d = mesh.dimension();
        int degree = velocity.element(0).degree(mesh.shape(0));
        // A gradient's square on a face is at most k (k + d - 1)/d |F|/|K| times that in the cell (Warburton and
        // Hesthaven, 2003),
        // and a cell has d + 1 faces. This is twice what keeps the viscous form definite.
        penalty = faceMeasure().over(cellMeasure()).times((d + 1.0) * degree * (degree + d - 1) / d);
    }

    Formula all(Terms t) {
        Formula terms = onFaces(viscous(t).plus(upwinding(t)));
        for (Condition c : flow.conditions().on(mesh).keySet()) {
            if (c.kind() == Condition.Kind.VALUE) {
                Formula symmetry =
                        dot(dot(grad(t.v()), normal()), t.u().minus(c.value())).times(t.viscosity());
                terms = terms.plus(flow.conditions()
                        .onFacesOf(c, mesh, dot(traction(t, c), t.v()).minus(symmetry)));
            } else if (c.kind() == Condition.Kind.SLIP) {
                // This makes the natural condition zero shear on a curved wall too.
                terms = terms.plus(flow.conditions()
                        .onFacesOf(
                                c, mesh, dot(dot(normal(), grad(t.u())), t.v()).times(t.viscosity())));
            }
        }
        return terms;
    }

    private Formula viscous(Terms t) {
        return dot(jump(t.u()), jump(t.v()))
                .times(average(penalty))
                .minus(dot(dot(average(grad(t.u())), normal()), jump(t.v())))
                .minus(dot(dot(average(grad(t.v())), normal()), jump(t.u())))
                .times(t.viscosity());
    }

    /** Each cell is pulled towards the velocity that flows into it. Both sides have the same normal wind. */
    private static Formula upwinding(Terms t) {
        Formula wind = dot(t.wind(), normal());
        return dot(
                jump(t.u()),
                positivePart(minus(wind)).times(t.v()).minus(positivePart(wind).times(neighbour(t.v()))));
    }

    /** The force per area, without the pressure, that the discrete fluid puts on a boundary with a given velocity. */
    Formula traction(Terms t, Condition wall) {
        Formula grip = penalty.times(2 * t.viscosity()).plus(positivePart(minus(dot(t.wind(), normal()))));
        return t.u().minus(wall.value())
                .times(grip)
                .minus(dot(grad(t.u()), normal()).times(t.viscosity()));
    }

    private static Formula positivePart(Formula value) {
        return formula("(a + abs(a))/2").with("a", value);
    }
}
