package eddy.mesh;

import eddy.core.EddyException;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** A rule on a reference cell: points with three coordinates each, and weights. Each call of {@link #of} gives arrays of its own. */
public record Quadrature(double[][] points, double[] weights) {
    private record Key(Shape shape, int degree) {}

    private static final Map<Key, Quadrature> RULES = new ConcurrentHashMap<>();

    /** The number of points. */
    public int size() {
        return weights.length;
    }

    /** A rule with positive weights that is exact to this degree (on quadrilaterals and hexahedra, in each direction). */
    public static Quadrature of(Shape shape, int degree) {
        if (degree < 0 || degree > 60)
            throw new EddyException("The degree of a quadrature rule is 0 to 60, not " + degree + ".");
        Quadrature known = RULES.computeIfAbsent(new Key(shape, degree), key -> {
            Quadrature rule = new Quadrature(new double[1][3], new double[] {1});
            int used = 0;
            for (int factor : shape.factors()) {
                rule = product(rule, used, simplex(factor, degree), false);
                used += factor;
            }
            return rule;
        });
        return new Quadrature(Shape.copy(known.points), known.weights.clone());
    }

    /** Gauss and Legendre's rule on (0, 1), with its points ascending. */
    public static Quadrature gauss(int count) {
        double[][] points = new double[Require.atLeast("number of Gauss points", count, 1)][3];
        double[] weights = new double[count];
        for (int i = 0; i < count; i++) {
            double x = -Math.cos(Math.PI * (i + 0.75) / (count + 0.5));
            double slope = 1;
            for (int iteration = 0; iteration < 8; iteration++) {
                double previous = 1;
                double legendre = x;
                for (int k = 2; k <= count; k++) {
                    double next = ((2 * k - 1) * x * legendre - (k - 1) * previous) / k;
                    previous = legendre;
                    legendre = next;
                }
                slope = count * (x * legendre - previous) / (x * x - 1);
                x -= legendre / slope;
            }
            points[i][0] = (1 + x) / 2;
            weights[i] = 1 / ((1 - x * x) * slope * slope);
        }
        return new Quadrature(points, weights);
    }

    /** Gauss and Lobatto's rule on [0, 1], which has both ends among its ascending points. */
    public static Quadrature lobatto(int count) {
        int n = Require.atLeast("number of Lobatto points", count, 2) - 1;
        double[][] points = new double[count][3];
        double[] weights = new double[count];
        for (int i = 0; i < count; i++) {
            double x = -Math.cos(Math.PI * i / n);
            double legendre = 1;
            for (int iteration = 0; iteration < 12; iteration++) {
                double previous = 1;
                legendre = x;
                for (int k = 2; k <= n; k++) {
                    double next = ((2 * k - 1) * x * legendre - (k - 1) * previous) / k;
                    previous = legendre;
                    legendre = next;
                }
                x -= (x * legendre - previous) / (count * legendre);
            }
            points[i][0] = (1 + x) / 2;
            weights[i] = 1 / (legendre * legendre * n * count);
        }
        return new Quadrature(points, weights);
    }

    /** Symmetric rules of Dunavant (1985), Keast (1986) and Walkington (2000) to degree 6, collapsed Gauss rules beyond. */
    private static Quadrature simplex(int dimension, int degree) {
        if (dimension == 1) return gauss(degree / 2 + 1);
        if (degree > 6) return product(gauss((degree + dimension + 1) / 2), 1, simplex(dimension - 1, degree), true);
        double third = 1.0 / 3;
        double root = Math.sqrt(15);
        // An orbit is its weight, then all but the last barycentric coordinate of one of its points.
        double[][] orbits = dimension == 2
                ? switch (degree) {
                    case 0, 1 -> new double[][] {{1, third, third}};
                    case 2 -> new double[][] {equal(third, third / 2, 2)};
                    case 3, 4 ->
                        new double[][] {
                            equal(0.22338158967801147, 0.4459484909159649, 2),
                            equal(0.10995174365532187, 0.09157621350977074, 2)
                        };
                    case 5 ->
                        new double[][] {
                            {0.225, third, third},
                            equal((155 + root) / 1200, (6 + root) / 21, 2),
                            equal((155 - root) / 1200, (6 - root) / 21, 2)
                        };
                    default ->
                        new double[][] {
                            equal(0.11678627572637937, 0.24928674517091043, 2),
                            equal(0.05084490637020682, 0.06308901449150223, 2),
                            {0.08285107561837357, 0.3103524510337844, 0.053145049844816945}
                        };
                }
                : switch (degree) {
                    case 0, 1 -> new double[][] {equal(1, 0.25, 3)};
                    case 2 -> new double[][] {equal(0.25, (5 - Math.sqrt(5)) / 20, 3)};
                    case 3, 4, 5 ->
                        new double[][] {
                            equal(0.11268792571801585, 0.3108859192633006, 3),
                            equal(0.07349304311636196, 0.09273525031089122, 3),
                            {0.042546020777081466, 0.04550370412564965, 0.04550370412564965, 0.5 - 0.04550370412564965}
                        };
                    default ->
                        new double[][] {
                            equal(0.039922750258167494, 0.21460287125915203, 3),
                            equal(0.010077211055320643, 0.04067395853461135, 3),
                            equal(0.055357181543654724, 0.3223378901422755, 3),
                            {27.0 / 560, 0.06366100187501753, 0.06366100187501753, 0.2696723314583158}
                        };
                };
        return expand(orbits, dimension);
    }

    private static double[] equal(double weight, double coordinate, int dimension) {
        return IntStream.rangeClosed(0, dimension)
                .mapToDouble(i -> i == 0 ? weight : coordinate)
                .toArray();
    }

    private static Quadrature expand(double[][] orbits, int dimension) {
        List<double[]> points = new ArrayList<>();
        DoubleList weights = new DoubleList();
        for (double[] orbit : orbits) {
            double[] lambda = orbit.clone();
            lambda[0] = 1;
            for (int i = 1; i <= dimension; i++) lambda[0] -= orbit[i];
            for (int code = 0; code < 64; code++) {
                int a = code & 3, b = code >> 2 & 3, c = code >> 4;
                if (a == b || a == c || b == c || Math.max(a, Math.max(b, c)) > dimension) continue;
                double[] p = {lambda[a], lambda[b], dimension == 3 ? lambda[c] : 0};
                boolean known = false;
                for (double[] q : points)
                    known |= Math.abs(p[0] - q[0]) + Math.abs(p[1] - q[1]) + Math.abs(p[2] - q[2]) < 1e-10;
                if (known) continue;
                points.add(p);
                weights.add(orbit[0] / (dimension == 2 ? 2 : 6));
            }
        }
        return new Quadrature(points.toArray(double[][]::new), weights.toArray());
    }

    /** The product of two rules; if collapsed, the second shrinks to a point along the first's one direction. */
    private static Quadrature product(Quadrature a, int usedAxes, Quadrature b, boolean collapsed) {
        double[][] points = new double[a.size() * b.size()][];
        double[] weights = new double[points.length];
        for (int k = 0; k < points.length; k++) {
            double[] first = a.points[k % a.size()];
            double[] second = b.points[k / a.size()];
            double shrink = collapsed ? 1 - first[0] : 1;
            points[k] = first.clone();
            for (int d = usedAxes; d < 3; d++) points[k][d] = shrink * second[d - usedAxes];
            weights[k] = a.weights[k % a.size()] * b.weights[k / a.size()] * shrink * (second[1] > 0 ? shrink : 1);
        }
        return new Quadrature(points, weights);
    }
}
