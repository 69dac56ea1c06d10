package eddy.fem;

import eddy.core.Vector;
import eddy.expr.internal.Coordinate;
import eddy.expr.internal.Node;
import eddy.expr.internal.Op;
import eddy.mesh.Quadrature;
import eddy.mesh.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lagrange polynomials in product form, which needs no ill-conditioned inverse at a high degree. */
final class NodalElements {
    private NodalElements() {}

    static Element.Definition continuous(Shape shape, int degree) {
        Function<Shape, List<Functional>> functionals = entity ->
                lattice(entity, degree, 1).stream().map(Functional::atReference).toList();
        List<Node> basis = new ArrayList<>();
        for (int d = 0; d <= shape.dimension(); d++) {
            for (int[] entity : shape.entities(d)) {
                for (double[] p : lattice(Shape.of(d, entity.length), degree, 1))
                    basis.add(lagrange(shape, degree, shape.embed(entity, p, d)));
            }
        }
        return new Element.Definition(basis, functionals, true, true);
    }

    static Element.Definition discontinuous(Shape shape, int degree) {
        List<double[]> points = new ArrayList<>();
        List<Node> basis = new ArrayList<>();
        if (shape.vertexCount() == 1 << shape.dimension()) {
            double[][] gauss = Quadrature.gauss(degree + 1).points();
            for (double[] p : lattice(shape, degree, 0)) {
                Node function = Node.ONE;
                for (int d = 0; d < shape.dimension(); d++) {
                    p[d] = gauss[(int) Math.round(p[d] * degree)][0];
                    Node factor = Node.ONE;
                    for (double[] g : gauss)
                        if (g[0] != p[d])
                            factor = factor.times(
                                    coordinate(d).minus(Node.of(g[0])).times(1 / (p[d] - g[0])));
                    function = function.times(factor);
                }
                points.add(p);
                basis.add(function);
            }
        } else {
            // The even lattice, drawn towards the centre so that no node lies on a face, where the function jumps.
            double shrink = degree / (degree + 0.25);
            double[] c = shape.centre();
            for (double[] p : lattice(shape, degree, 0)) {
                points.add(IntStream.range(0, 3)
                        .mapToDouble(d -> c[d] + shrink * (p[d] - c[d]))
                        .toArray());
                basis.add(lagrange(shape, degree, p)
                        .replace(s -> Node.of(s)
                                .plus(Node.of((shrink - 1) * c[((Coordinate) s).ordinal()]))
                                .times(1 / shrink)));
            }
        }
        List<Functional> values = points.stream().map(Functional::atReference).toList();
        return new Element.Definition(basis, entity -> entity == shape ? values : List.of(), true, true);
    }

    /** The nodes are those of the simplex in the cell's first corner. */
    static Element.Definition totalDegree(Shape shape, int degree) {
        Shape simplex = Shape.of(shape.dimension(), shape.dimension() + 1);
        Element.Definition corner = discontinuous(simplex, degree);
        List<Functional> values = corner.functionals().apply(simplex);
        return new Element.Definition(
                corner.polynomials(), entity -> entity == shape ? values : List.of(), true, shape == simplex);
    }

    /** Each function is that of its face on the face, and zero elsewhere. */
    static Element.Definition onFaces(Shape shape, int degree) {
        int d = shape.dimension();
        List<Node> basis = new ArrayList<>();
        for (int[] face : shape.faces()) {
            Vector origin = Vector.of(shape.nodes()[face[0]]);
            // The face's own axes, completed by its normal and by the axes that the cell lacks.
            Vector first = d == 1
                    ? new Vector(0, 1)
                    : Vector.of(shape.nodes()[face[1]]).minus(origin);
            Vector second = d < 3
                    ? new Vector(0, 0, 1)
                    : Vector.of(shape.nodes()[face[face.length - 1]]).minus(origin);
            Vector normal = first.cross(second);
            List<Node> own = Stream.of(second.cross(normal), normal.cross(first), normal)
                    .map(dual -> affine(dual.times(1 / normal.dot(normal)), origin))
                    .toList();
            Node isOnFace = Node.of(Op.LESS, Node.of(Op.ABS, own.get(2)), Node.of(1e-9));
            for (Node function :
                    discontinuous(Shape.of(d - 1, face.length), degree).polynomials())
                basis.add(Node.of(
                        Op.IF, isOnFace, function.replace(s -> own.get(((Coordinate) s).ordinal())), Node.ZERO));
        }
        return new Element.Definition(
                basis,
                entity -> entity.dimension() == d - 1
                        ? discontinuous(entity, degree).functionals().apply(entity)
                        : List.of(),
                true,
                true);
    }

    private static Node affine(Vector slope, Vector origin) {
        Node sum = Node.of(-slope.dot(origin));
        for (int axis = 0; axis < 3; axis++) sum = sum.plus(coordinate(axis).times(slope.get(axis)));
        return sum;
    }

    private static Node coordinate(int axis) {
        return Node.of(Coordinate.values()[axis]);
    }

    private static long steps(double[] plane, double[] p, int degree) {
        return Math.round(degree * (plane[0] * p[0] + plane[1] * p[1] + plane[2] * p[2] + plane[3]));
    }

    /** The even lattice's points that are at least so many steps from each face. */
    private static List<double[]> lattice(Shape shape, int degree, int margin) {
        List<double[]> points = new ArrayList<>();
        for (int code = 0; code < Math.pow(degree + 1, shape.dimension()); code++) {
            double[] p = new double[3];
            for (int d = 0, rest = code; d < shape.dimension(); d++, rest /= degree + 1)
                p[d] = (double) (rest % (degree + 1)) / Math.max(1, degree);
            if (Arrays.stream(shape.barycentric()).allMatch(plane -> steps(plane, p, degree) >= margin)) points.add(p);
        }
        return points;
    }

    private static Node lagrange(Shape shape, int degree, double[] node) {
        Node function = Node.ONE;
        for (double[] plane : shape.barycentric()) {
            Node lambda = Node.of(plane[3]);
            for (int d = 0; d < 3; d++) lambda = lambda.plus(coordinate(d).times(plane[d]));
            Node factor = Node.ONE;
            for (int m = 0; m < steps(plane, node, degree); m++)
                factor = factor.times(lambda.times(degree).minus(Node.of(m)).times(1.0 / (m + 1)));
            function = function.times(factor);
        }
        return function;
    }
}
