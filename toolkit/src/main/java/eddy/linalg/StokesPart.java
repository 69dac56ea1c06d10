package eddy.linalg;

import eddy.core.internal.Internal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The part of a flow's matrix that is Stokes's with a constant viscosity ν. Its Schur complement is the pressure's
 * mass matrix over ν, up to factors that do not depend on the mesh. It finds ν, and the signs and sizes of the
 * gradient and the divergence, by comparing the flow's matrix with the plain operators of its spaces.
 */
@Internal
public final class StokesPart {
    /** So many rows are asked for their viscosity, and the lowest twentieth of the answers is taken for noise. */
    private static final int SAMPLES = 400, NOISE = 20;

    final SparseMatrix stiffness;
    final double[] stiffnessDiagonal, massDiagonal;
    private final int[] sampled;
    private final SparseMatrix sampledMass;
    private final double[] probe, probeSlope;
    private final Operator pressureSweeps;
    /** For each pressure unknown, the one that pins the level of its compartment, or -1. */
    private final int[] pins;

    private final double[] in, out;

    /**
     * For the matrices of one velocity component and of the pressure, without boundary conditions.
     *
     * @param probe any velocity that is 0 where it is given
     * @param probeSlope the integrals of its divergence times the pressure's basis functions
     */
    public StokesPart(
            SparseMatrix stiffness,
            SparseMatrix mass,
            SparseMatrix pressureMass,
            boolean[] fixedPressure,
            double[] probe,
            double[] probeSlope) {
        this.stiffness = stiffness;
        this.probe = probe;
        this.probeSlope = probeSlope;
        stiffnessDiagonal = stiffness.diagonal();
        massDiagonal = mass.diagonal();
        int n = mass.rowCount(), count = Math.min(n, SAMPLES);
        sampled =
                IntStream.range(0, count).map(k -> (int) ((long) k * n / count)).toArray();
        sampledMass = mass.select(sampled, IntStream.range(0, n).toArray());
        pressureSweeps = new OrderedIlu(pressureMass);
        pins = pins(pressureMass, fixedPressure);
        in = new double[Triples.WIDTH * pins.length];
        out = new double[in.length];
    }

    /** A connected set of pressure unknowns with a single given one has a level that only this one fixes. */
    private static int[] pins(SparseMatrix mass, boolean[] fixed) {
        int[] pins = new int[fixed.length], queue = new int[fixed.length];
        Arrays.fill(pins, -1);
        boolean[] seen = new boolean[fixed.length];
        for (int seed = 0; seed < fixed.length; seed++) {
            if (!fixed[seed] || seen[seed]) continue;
            int count = 0, given = 0;
            seen[seed] = true;
            queue[count++] = seed;
            for (int head = 0; head < count; head++) {
                if (fixed[queue[head]]) given++;
                for (int k = mass.rowStart()[queue[head]]; k < mass.rowStart()[queue[head] + 1]; k++) {
                    if (!seen[mass.columns()[k]]) queue[count++] = mass.columns()[k];
                    seen[mass.columns()[k]] = true;
                }
            }
            for (int k = 0; k < count && given == 1; k++) pins[queue[k]] = seed;
        }
        return pins;
    }

    /** About the least viscosity in the block of a velocity component. */
    double viscosity(SparseMatrix block, boolean[] fixed) {
        double[] fits = IntStream.range(0, sampled.length)
                .filter(k -> !fixed[sampled[k]])
                .mapToDouble(k -> fit(block, fixed, k))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return fits.length == 0 ? 0 : Math.max(0, fits[fits.length / NOISE]);
    }

    /** The ν of the sum ν K + σ M that is nearest to a row of the block's symmetric part. */
    private double fit(SparseMatrix block, boolean[] fixed, int sample) {
        int i = sampled[sample];
        double kk = 0, km = 0, mm = 0, kf = 0, mf = 0;
        for (int q = stiffness.rowStart()[i]; q < stiffness.rowStart()[i + 1]; q++) {
            int j = stiffness.columns()[q];
            if (fixed[j]) continue;
            double k = stiffness.values()[q],
                    m = sampledMass.get(sample, j),
                    f = (block.get(i, j) + block.get(j, i)) / 2;
            kk += k * k;
            km += k * m;
            mm += m * m;
            kf += k * f;
            mf += m * f;
        }
        return (kf * mm - mf * km) / (kk * mm - km * km);
    }

    /** The product of the factors with which the equations have p div v and q div u. */
    double coupling(SparseMatrix gradient, SparseMatrix divergence) {
        double square = Vectors.dot(probeSlope, probeSlope);
        return Vectors.dot(probeSlope, divergence.times(probe))
                / square
                * Vectors.dot(probe, gradient.times(probeSlope))
                / square;
    }

    /** Adds a multiple of M⁻¹ b to a pressure. A pinned unknown's equation is minus the sum of the others. */
    void addInverseMass(double factor, double[] b, double[] x) {
        Triples.put(b, 0, pins.length, in, 0);
        for (int i = 0; i < pins.length; i++) if (pins[i] >= 0) in[Triples.WIDTH * pins[i]] -= b[i];
        pressureSweeps.apply(in, out);
        for (int i = 0; i < pins.length; i++)
            x[i] += factor * (out[Triples.WIDTH * i] - (pins[i] < 0 ? 0 : out[Triples.WIDTH * pins[i]]));
    }
}
