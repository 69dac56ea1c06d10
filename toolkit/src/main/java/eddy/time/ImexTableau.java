package eddy.time;

import eddy.core.EddyException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A pair of Runge-Kutta schemes with the same weights: an explicit one for the slow terms, and a diagonally implicit one
 * for the stiff terms. The weights are the last implicit row, so the last stage is the new solution.
 */
public final class ImexTableau {
    private static final double ROUND_OFF = 1e-12;
    private static final double GAMMA = 0.435866521508459;

    /** Euler's two methods; of order 1. */
    public static final ImexTableau EULER = of("Euler", new double[][] {{}}, new double[][] {{1}});

    /** Pareschi and Russo's SSP2(3,3,2): three stages, order 2. */
    public static final ImexTableau SSP2 = of("SSP2", new double[][] {{}, {0.5}, {0.5, 0.5}}, new double[][] {
        {0.25}, {0, 0.25}, {1.0 / 3, 1.0 / 3, 1.0 / 3}
    });

    /** Boscarino, Filbet and Russo's L-stable pair with two stages, of order 2. */
    public static final ImexTableau SDIRK2 =
            of("SDIRK2", new double[][] {{}, {1 / (2 - Math.sqrt(2))}}, new double[][] {
                {1 - Math.sqrt(0.5)}, {Math.sqrt(0.5), 1 - Math.sqrt(0.5)}
            });

    /** Their pair with four stages, of order 3. */
    public static final ImexTableau SDIRK3 = of(
            "SDIRK3",
            new double[][] {
                {}, {GAMMA}, {1.437744973764014, -0.719811713009785}, {0.916993298352021, 0.5, -0.416993298352021}
            },
            new double[][] {
                {GAMMA}, {0, GAMMA}, {0, (1 - GAMMA) / 2, GAMMA}, {0, 1.20849664917601, -0.644363170684469, GAMMA}
            });

    private final String name;
    private final double[][] explicit;
    private final double[][] implicit;

    private ImexTableau(String name, double[][] explicit, double[][] implicit) {
        this.name = name;
        this.explicit = explicit;
        this.implicit = implicit;
    }

    /** A pair from its lower triangles: row s, counted from 0, has s explicit and s + 1 implicit entries. */
    public static ImexTableau of(String name, double[][] explicit, double[][] implicit) {
        int n = implicit.length;
        if (n == 0
                || explicit.length != n
                || IntStream.range(0, n)
                        .anyMatch(s -> explicit[s].length != s || implicit[s].length != s + 1 || !(implicit[s][s] > 0)))
            throw new EddyException(
                    "Row s of an IMEX pair, counted from 0, needs s explicit entries and s + 1 implicit ones,"
                            + " the last of them positive. Euler's is {{}} and {{1}}.");
        ImexTableau pair = new ImexTableau(
                name,
                Arrays.stream(explicit).map(double[]::clone).toArray(double[][]::new),
                Arrays.stream(implicit).map(double[]::clone).toArray(double[][]::new));
        if (pair.order() == 0)
            throw new EddyException(
                    "The last implicit row holds the weights, and must add up to 1 to 12 digits, not to "
                            + Arrays.stream(implicit[n - 1]).sum() + ".");
        return pair;
    }

    /** The number of stages. */
    public int stages() {
        return implicit.length;
    }

    /** The explicit coefficients of a stage, for the stages before it. */
    public double[] explicit(int stage) {
        return explicit[stage].clone();
    }

    /** The implicit coefficients of a stage, for the stages up to itself. */
    public double[] implicit(int stage) {
        return implicit[stage].clone();
    }

    /** The order, up to 3, to which the conditions of both schemes and of their coupling hold to round-off. */
    public int order() {
        double[] ones = new double[stages()];
        Arrays.fill(ones, 1);
        if (!weighs(ones, 1)) return 0;
        List<double[][]> both = List.of(explicit, implicit);
        int order = 3;
        for (double[][] a : both) {
            double[] c = times(a, ones);
            if (!weighs(c, 0.5)) return 1;
            for (double[][] other : both) {
                double[] product = times(other, ones);
                Arrays.setAll(product, s -> product[s] * c[s]);
                if (!weighs(product, 1.0 / 3) || !weighs(times(other, c), 1.0 / 6)) order = 2;
            }
        }
        return order;
    }

    private boolean weighs(double[] values, double wanted) {
        return Math.abs(times(implicit, values)[stages() - 1] - wanted) < ROUND_OFF;
    }

    private static double[] times(double[][] a, double[] x) {
        return Arrays.stream(a)
                .mapToDouble(row -> IntStream.range(0, row.length)
                        .mapToDouble(j -> row[j] * x[j])
                        .sum())
                .toArray();
    }

    @Override
    public String toString() {
        return name;
    }
}
