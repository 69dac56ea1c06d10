package eddy.flow;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.fem.Forms.cellMeasure;
import static eddy.fem.Forms.cellSize;

import eddy.core.internal.Text;
import eddy.core.internal.Warnings;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.flow.kit.StepLimits;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Holds a run to the cell Reynolds number up to which its method is reliable. */
final class CellReynolds {
    /**
     * In a flow whose convection is below this part of U |∇u|, the streamlines are straight, and coarse cells do no
     * harm.
     */
    private static final double STRAIGHT = 0.01;

    private final Flow flow;
    private final Method<?, ?> method;

    CellReynolds(Flow flow, Method<?, ?> method) {
        this.flow = flow;
        this.method = method;
    }

    /**
     * The limits hold for the layers at walls. A manufactured flow has none, and a turbulent one has the viscosity of
     * its eddies.
     */
    private boolean applies() {
        Set<Feature> features = flow.features();
        return Double.isFinite(method.cellReynoldsLimit())
                && !Collections.disjoint(features, Set.of(Feature.NO_SLIP, Feature.MOVING_WALLS))
                && Collections.disjoint(
                        features,
                        Set.of(Feature.STOKES, Feature.TURBULENCE, Feature.NO_VISCOSITY, Feature.NON_NEWTONIAN))
                && !flow.terms().has(FlowTerms.EXACT_VELOCITY);
    }

    private String advice(String kind, double number) {
        return "The cell " + kind + " number is " + Text.number(number, 2) + ", and " + method.name()
                + " is reliable only up to about " + Text.number(method.cellReynoldsLimit()) + ". Make the cells "
                + Text.number(number / method.cellReynoldsLimit(), 2)
                + " times finer, or use a method of higher order, such as TaylorHood.";
    }

    /** What to say of a run that has failed, if its data are beyond the limit. */
    Optional<String> ofData(int resolution) {
        Geometry geometry = flow.geometry();
        double cell = geometry.isMesh() ? StepLimits.meanCell(geometry.sample()) : geometry.length() / resolution;
        double number = flow.speed() * cell / flow.typicalViscosity();
        return applies() && number > method.cellReynoldsLimit()
                ? Optional.of(advice("Reynolds", number))
                : Optional.empty();
    }

    /** Warns of a solution that is beyond the limit where its gradients are. */
    void review(FlowSolution solution) {
        if (!applies()) return;
        Field u = solution.field("velocity");
        double speed = Vectors.maxNorm(u.values());
        double density = solution.fields.containsKey("density")
                ? Vectors.maxNorm(solution.field("density").values())
                : 1;
        double number = numberOf(u, speed * density / flow.viscosity());
        if (number > method.cellReynoldsLimit() && isCurved(u, speed)) {
            Warnings.add(advice("Reynolds", number));
            return;
        }
        for (String name : flow.scalars()) {
            Transport data = flow.scalar(name);
            if (!data.diffusivity().isConstant() || data.diffusivity().isZero() || !isHeldAtAWall(data)) continue;
            double peclet = numberOf(solution.field(name), speed * density / data.largestDiffusivity(0));
            if (peclet > method.cellReynoldsLimit()) Warnings.add("For \"" + name + "\": " + advice("Péclet", peclet));
        }
    }

    private boolean isHeldAtAWall(Transport data) {
        Mesh mesh = flow.geometry().sample();
        Condition[] ofScalar = data.conditions().at(mesh, mesh.boundary()),
                ofFlow = flow.conditions().at(mesh, mesh.boundary());
        return IntStream.range(0, ofScalar.length)
                .anyMatch(i -> data.isHeldBy(ofScalar[i])
                        && ofFlow[i].kind() == Condition.Kind.VALUE
                        && ofFlow[i].value().isZero());
    }

    /**
     * U/ν times the cells' thickness, averaged with the square of a field's gradient as its weight. A cell's longest
     * edge does not count, as layers are meshed with flat cells.
     */
    private double numberOf(Field field, double speedOverViscosity) {
        Mesh mesh = field.mesh();
        int dimension = mesh.dimension();
        // A simplex counts as the square or the cube that it is cut from.
        double simplices = mesh.shape(0).isSimplex() ? (dimension == 2 ? 2 : 6) : 1;
        if (speedOverViscosity * Math.pow(simplices * Vectors.maxNorm(mesh.cellMeasures()), 1.0 / dimension)
                <= method.cellReynoldsLimit()) return 0;
        Formula diagonal = cellSize().over(simplices > 1 ? Math.sqrt(dimension) : 1);
        Formula thickness = formula("min(a, b)")
                .with("a", cellMeasure().times(simplices).over(diagonal.pow(dimension - 1)))
                .with("b", cellMeasure().times(simplices).pow(1.0 / dimension));
        Formula weight = inner(grad(field), grad(field));
        double total = Form.of(weight).quadrature(2).value();
        return total > 0
                ? speedOverViscosity
                        * Form.of(weight.times(thickness)).quadrature(2).value()
                        / total
                : 0;
    }

    private static boolean isCurved(Field velocity, double speed) {
        // A nonconforming element bends even a parallel flow inside each cell; its continuous average does not.
        Field u = Space.lagrange(velocity.mesh(), 1).vector().interpolate(velocity);
        Formula convection = dot(grad(u), u);
        return Form.of(dot(convection, convection)).quadrature(2).value()
                > Math.pow(STRAIGHT * speed, 2)
                        * Form.of(inner(grad(u), grad(u))).quadrature(2).value();
    }
}
