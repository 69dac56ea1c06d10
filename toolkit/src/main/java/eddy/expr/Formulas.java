package eddy.expr;

import eddy.core.EddyException;
import eddy.expr.internal.Lambda;
import eddy.expr.internal.Node;
import eddy.expr.internal.Op;
import eddy.expr.internal.Parser;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** Makes formulas, and does vector calculus on them and on fields. A notebook imports all of this. */
public final class Formulas {
    private Formulas() {}

    /**
     * Parses a scalar formula in x, y, z and t, such as {@code "x < 0.5 ? a*sin(pi*x) : 0"}. Other names are
     * parameters, which {@link Formula#with} sets.
     */
    public static Formula formula(String text) {
        return Formula.of(Parser.parse(text));
    }

    /** A constant. */
    public static Formula formula(double constant) {
        return Formula.of(Node.of(constant));
    }

    /** A Java function of x. It may be called from several threads; its derivatives are differences. */
    public static Formula formula(DoubleUnaryOperator function) {
        return Formula.of(Node.of(new Lambda((x, y, z, t) -> function.applyAsDouble(x), 0b1)));
    }

    /** A Java function of x and y. */
    public static Formula formula(DoubleBinaryOperator function) {
        return Formula.of(Node.of(new Lambda((x, y, z, t) -> function.applyAsDouble(x, y), 0b11)));
    }

    /** A Java function of x, y and z. */
    public static Formula formula(Formula.Function3 function) {
        return Formula.of(Node.of(new Lambda((x, y, z, t) -> function.at(x, y, z), 0b111)));
    }

    /** A Java function of x, y, z and t. */
    public static Formula formula(Formula.Function4 function) {
        return Formula.of(Node.of(new Lambda(function, 0b1111)));
    }

    /** A number that is read anew at each evaluation, such as a time step that changes. */
    public static Formula formula(DoubleSupplier number) {
        return Formula.of(Node.of(new Lambda((x, y, z, t) -> number.getAsDouble(), 0)));
    }

    /** A vector with one formula per component. */
    public static Formula vector(String... components) {
        return vector(Arrays.stream(components).map(text -> formula(text)).toArray(Expression[]::new));
    }

    /** A constant vector. */
    public static Formula vector(double... components) {
        return vector(
                Arrays.stream(components).mapToObj(number -> formula(number)).toArray(Expression[]::new));
    }

    /** A vector of scalars. */
    public static Formula vector(Expression... components) {
        return Formula.of(
                1, size(components.length), i -> components[i].formula().scalar("A vector's component"));
    }

    /** A tensor with these vectors as its rows. */
    public static Formula tensor(Expression... rows) {
        int n = size(rows.length);
        for (Expression row : rows) {
            if (row.formula().ofRank(1, "A tensor's row").size() > n)
                throw new EddyException("A tensor is square, but one of these " + n + " rows is " + row + ".");
        }
        return Formula.of(2, n, k -> rows[k / n].formula().node(k % n));
    }

    /** The identity tensor in so many dimensions. */
    public static Formula identity(int dimension) {
        return Formula.of(2, size(dimension), k -> k / dimension == k % dimension ? Node.ONE : Node.ZERO);
    }

    private static int size(int n) {
        if (n < 1 || n > 3)
            throw new EddyException("A vector or tensor has 1 to 3 components in each direction, not " + n + ".");
        return n;
    }

    /** The negative. */
    public static Formula minus(Expression f) {
        return f.formula().map(Formulas::termByTerm);
    }

    private static Node termByTerm(Node n) {
        if (n.op() != Op.ADD && n.op() != Op.SUB) return n.negated();
        return Node.of(
                n.op() == Op.ADD ? Op.SUB : Op.ADD,
                termByTerm(n.arguments().get(0)),
                n.arguments().get(1));
    }

    /** The derivative along x. */
    public static Formula dx(Expression f) {
        return f.formula().map(n -> n.derivative(0));
    }

    /** The derivative along y. */
    public static Formula dy(Expression f) {
        return f.formula().map(n -> n.derivative(1));
    }

    /** The derivative along z. */
    public static Formula dz(Expression f) {
        return f.formula().map(n -> n.derivative(2));
    }

    /** The derivative in time. */
    public static Formula dt(Expression f) {
        return f.formula().map(n -> n.derivative(3));
    }

    /** The gradient. That of a vector u has ∂u_i/∂x_j in row i, so (w·∇)u is {@code dot(grad(u), w)}. */
    public static Formula grad(Expression operand) {
        Formula f = operand.formula();
        int n = f.dimension();
        if (f.rank() == 2)
            throw new EddyException(
                    "The gradient of a tensor is not available. Take it row by row: grad(f.component(i)).");
        return Formula.of(f.rank() + 1, n, k -> f.node(k / n).derivative(k % n));
    }

    /** The divergence of a vector, or of each row of a tensor. */
    public static Formula div(Expression operand) {
        Formula f = operand.formula();
        if (f.rank() == 2)
            return Formula.of(1, f.size(), i -> div(f.component(i)).node(0));
        f.ofRank(1, "The argument of div");
        return Formula.of(sum(f.size(), i -> f.node(i).derivative(i)));
    }

    /** The curl: a vector of a 3D vector, the scalar v_x - u_y of a 2D one, and (ψ_y, -ψ_x) of a scalar ψ. */
    public static Formula curl(Expression operand) {
        Formula f = operand.formula();
        if (f.rank() == 0) return vector(dy(f), minus(dx(f)));
        f.ofRank(1, "The argument of curl");
        Formula curl = Formula.of(
                1,
                3,
                i -> f.node((i + 2) % 3)
                        .derivative((i + 1) % 3)
                        .minus(f.node((i + 1) % 3).derivative((i + 2) % 3)));
        return f.dimension() == 3 ? curl : curl.component(2);
    }

    /** The Laplacian of each component. */
    public static Formula laplacian(Expression f) {
        return f.formula().map(n -> sum(3, i -> n.derivative(i).derivative(i)));
    }

    /** The contraction of the last index of a with the first of b. */
    public static Formula dot(Expression left, Expression right) {
        Formula a = left.formula();
        Formula b = right.formula();
        if (a.rank() == 0 && b.rank() == 0) return a.times(b);
        if (a.rank() == 0 || b.rank() == 0)
            throw new EddyException("dot needs two vectors or tensors, but got " + a + " and " + b
                    + ". Multiply by a scalar with times.");
        int n = Math.max(a.size(), b.size());
        return Formula.of(a.rank() + b.rank() - 2, n, k -> {
            int row = b.rank() == 2 ? k / n : k;
            return sum(
                    n,
                    i -> (a.rank() == 1 ? a.node(i) : a.node(row, i))
                            .times(b.rank() == 1 ? b.node(i) : b.node(i, k % n)));
        });
    }

    /** The sum of the products of all components: a·b of vectors, A:B of tensors. */
    public static Formula inner(Expression a, Expression b) {
        Formula products = a.formula().zip(b.formula(), "take the inner product of", Node::times);
        return Formula.of(sum(products.nodes().size(), products::node));
    }

    /** The tensor a_i b_j. */
    public static Formula outer(Expression left, Expression right) {
        Formula a = left.formula().ofRank(1, "An argument of outer");
        Formula b = right.formula().ofRank(1, "An argument of outer");
        int n = Math.max(a.size(), b.size());
        return Formula.of(2, n, k -> a.node(k / n).times(b.node(k % n)));
    }

    /** A tensor's transpose. */
    public static Formula transpose(Expression tensor) {
        Formula f = tensor.formula().ofRank(2, "The argument of transpose");
        return Formula.of(2, f.size(), k -> f.node(k % f.size(), k / f.size()));
    }

    /** A tensor's symmetric part. */
    public static Formula sym(Expression tensor) {
        return tensor.plus(transpose(tensor)).times(0.5);
    }

    /** The absolute value, or the Euclidean length of all components. */
    public static Formula magnitude(Expression operand) {
        Formula f = operand.formula();
        return Formula.of(
                f.rank() == 0
                        ? Node.of(Op.ABS, f.node(0))
                        : Node.of(Op.SQRT, inner(f, f).node(0)));
    }

    /** The vector product; of two plane vectors, its component along z. */
    public static Formula cross(Expression left, Expression right) {
        Formula a = left.formula().ofRank(1, "An argument of cross");
        Formula b = right.formula().ofRank(1, "An argument of cross");
        Formula product = Formula.of(
                1,
                3,
                i -> a.node((i + 1) % 3)
                        .times(b.node((i + 2) % 3))
                        .minus(a.node((i + 2) % 3).times(b.node((i + 1) % 3))));
        return a.size() < 3 && b.size() < 3 ? product.component(2) : product;
    }

    /** The sum of a tensor's diagonal. */
    public static Formula trace(Expression tensor) {
        Formula f = tensor.formula().ofRank(2, "The argument of trace");
        return Formula.of(sum(f.size(), i -> f.node(i, i)));
    }

    /** A tensor's determinant. */
    public static Formula det(Expression tensor) {
        Formula f = tensor.formula().ofRank(2, "The argument of det");
        return Formula.of(sum(f.size(), j -> f.node(0, j).times(cofactor(f, 0, j))));
    }

    /** A tensor's inverse. */
    public static Formula inverse(Expression tensor) {
        Formula f = tensor.formula().ofRank(2, "The argument of inverse");
        return Formula.of(2, f.size(), k -> cofactor(f, k % f.size(), k / f.size()))
                .over(det(f));
    }

    private static Node cofactor(Formula f, int row, int column) {
        if (f.size() == 1) return Node.ONE;
        if (f.size() == 2) return f.node(1 - row, 1 - column).times(row == column ? 1 : -1);
        int i = (row + 1) % 3, j = (column + 1) % 3, k = (row + 2) % 3, l = (column + 2) % 3;
        return f.node(i, j).times(f.node(k, l)).minus(f.node(i, l).times(f.node(k, j)));
    }

    /** The sine of a scalar formula or field. */
    public static Formula sin(Expression f) {
        return function(Op.SIN, f);
    }

    /** The cosine of a scalar formula or field. */
    public static Formula cos(Expression f) {
        return function(Op.COS, f);
    }

    /** The hyperbolic tangent of a scalar formula or field. */
    public static Formula tanh(Expression f) {
        return function(Op.TANH, f);
    }

    /** The exponential of a scalar formula or field. */
    public static Formula exp(Expression f) {
        return function(Op.EXP, f);
    }

    /** The natural logarithm of a scalar formula or field. */
    public static Formula log(Expression f) {
        return function(Op.LOG, f);
    }

    /** The square root of a scalar formula or field. */
    public static Formula sqrt(Expression f) {
        return function(Op.SQRT, f);
    }

    private static Formula function(Op op, Expression argument) {
        return Formula.of(Node.of(
                op, argument.formula().scalar("The argument of " + op.name().toLowerCase(Locale.ROOT))));
    }

    private static Node sum(int count, IntFunction<Node> term) {
        Node sum = Node.ZERO;
        for (int i = 0; i < count; i++) sum = sum.plus(term.apply(i));
        return sum;
    }
}
