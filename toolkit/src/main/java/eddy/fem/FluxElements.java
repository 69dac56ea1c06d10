package eddy.fem;

import static eddy.expr.Formulas.cross;

import eddy.core.EddyException;
import eddy.expr.Formula;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Node;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The elements of H(div). Their functionals are the classical moments, so that interpolation commutes with the
 * divergence. On a face the weights are Lagrange polynomials, which a turn of the face only permutes.
 */
final class FluxElements {
    private FluxElements() {}

    /**
     * P_k vectors plus x times the terms of degree k; on boxes, Q_k with each component one degree higher along its own
     * axis.
     */
    static Element.Definition raviartThomas(Shape shape, int degree) {
        if (shape == Shape.PRISM)
            throw new EddyException("Raviart-Thomas elements are not for prisms. Use tetrahedra or hexahedra.");
        int d = shape.dimension();
        List<Formula> span = vectors(shape, degree, 1);
        if (shape.isSimplex())
            for (int[] powers : homogeneous(d, degree)) span.add(position(d).times(monomial(powers)));
        return definition(shape, span, degree, vectors(shape, shape.isSimplex() ? degree - 1 : degree, -1));
    }

    /** All P_k vectors. The weights inside span Nédélec's space of the first kind. */
    static Element.Definition brezziDouglasMarini(Shape shape, int degree) {
        int d = shape.dimension();
        if (!shape.isSimplex() || d < 2)
            throw new EddyException("BDM elements are for triangles and tetrahedra, but the mesh has a " + shape
                    + ". Use Raviart-Thomas elements.");
        List<Formula> weights = vectors(shape, degree - 2, 0);
        for (int[] powers : homogeneous(d, degree - 2)) {
            // Since x × x = 0, the rotations about the first axis need no factor x.
            for (int axis = d == 2 ? 2 : powers[0] == 0 ? 0 : 1; axis < 3; axis++)
                weights.add(cross(position(d), unit(3, axis)).times(monomial(powers)));
        }
        return definition(shape, vectors(shape, degree, 0), degree, weights);
    }

    private static Element.Definition definition(Shape shape, List<Formula> span, int degree, List<Formula> weights) {
        List<Functional> inside =
                weights.stream().map(w -> Functional.mean().along(w)).toList();
        return new Element.Definition(
                Element.onReference(span, shape.dimension()),
                entity -> entity == shape
                        ? inside
                        : entity.dimension() == shape.dimension() - 1 ? fluxes(entity, degree) : List.of(),
                false,
                true);
    }

    private static List<Functional> fluxes(Shape face, int degree) {
        return NodalElements.discontinuous(face, degree).polynomials().stream()
                .map(Formula::of)
                .map(weight -> Functional.weighted(weight::at).normal())
                .toList();
    }

    /**
     * The vectors of a degree with one monomial each; on a box the degree is changed along the component's own axis.
     */
    private static List<Formula> vectors(Shape shape, int degree, int change) {
        int d = shape.dimension();
        List<Formula> vectors = new ArrayList<>();
        for (int axis = 0; axis < d; axis++) {
            for (int[] powers : powers(d, degree + 1)) {
                int[] counted = powers.clone();
                counted[axis] -= change;
                if (shape.isSimplex()
                        ? Arrays.stream(powers).sum() <= degree
                        : Arrays.stream(counted).allMatch(p -> p <= degree))
                    vectors.add(unit(d, axis).times(monomial(powers)));
            }
        }
        return vectors;
    }

    private static List<int[]> homogeneous(int dimension, int degree) {
        return powers(dimension, degree).stream()
                .filter(p -> Arrays.stream(p).sum() == degree)
                .toList();
    }

    /** The powers of x, y and z that are each at most the highest. */
    private static List<int[]> powers(int dimension, int highest) {
        List<int[]> all = new ArrayList<>();
        for (int z = 0; z <= (dimension > 2 ? highest : 0); z++)
            for (int y = 0; y <= (dimension > 1 ? highest : 0); y++)
                for (int x = 0; x <= highest; x++) all.add(new int[] {x, y, z});
        return all;
    }

    private static Formula monomial(int[] powers) {
        Node product = Node.ONE;
        for (int axis = 0; axis < 3; axis++)
            product = product.times(position(3).node(axis).pow(Node.of(powers[axis])));
        return Formula.of(product);
    }

    private static Formula position(int dimension) {
        return Formula.of(1, dimension, axis -> Node.of(Coordinate.values()[axis]));
    }

    private static Formula unit(int dimension, int axis) {
        return Formula.of(1, dimension, i -> i == axis ? Node.ONE : Node.ZERO);
    }
}
