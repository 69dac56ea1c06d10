package eddy.methods.semilagrangian;

import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One step of one field: {@link #move} the polynomials, then {@link #fit} them to shared face values. */
final class Remap {
    static final double[] NO_NOISE = new double[2];
    private static final double MOST_KEPT_BYTES = 256e6;

    /** The moved polynomials at the nodes and at the slots. */
    final double[] moved;

    final double[] traces;
    private final ElementGrid grid;
    private final Paths paths;
    private final Fit fit;
    private final double omega;
    private final Interpolator[] interpolators;
    private final Interpolator.@Nullable Factors[] kept;
    private final int grain;

    Remap(ElementGrid grid, Paths paths, Fit fit, double omega) {
        this.grid = grid;
        this.paths = paths;
        this.fit = fit;
        this.omega = omega;
        moved = new double[grid.elements * grid.size];
        traces = new double[grid.across.length];
        interpolators = Stream.generate(() -> new Interpolator(grid))
                .limit(Parallel.workers())
                .toArray(Interpolator[]::new);
        kept = new Interpolator.Factors[grid.elements];
        if (grid.dimension == 2
                && !paths.uniform
                && !paths.changes
                && !paths.diffuses
                && 8.0 * grid.size * moved.length < MOST_KEPT_BYTES)
            Arrays.setAll(kept, e -> new Interpolator.Factors());
        grain = Math.max(
                1, 40_000 / (grid.size * (paths.uniform || grid.dimension == 1 ? grid.basis.size : 4 * grid.size)));
    }

    /** Moves the particles, with one standard normal number for each direction. */
    void move(Motion motion, double[] noise, double[] values) {
        Parallel.tasks((grid.elements - 1) / grain + 1, (task, worker) -> {
            for (int e = task * grain; e < Math.min(grid.elements, (task + 1) * grain); e++) {
                if (paths.uniform) interpolators[worker].shift(e, motion, noise, values, moved);
                else if (grid.dimension == 1) interpolators[worker].line(e, motion, noise, values, moved);
                else interpolators[worker].plane(e, motion, noise, values, moved, kept[e]);
                trace(e);
            }
        });
    }

    /** Takes the values as they stand. */
    void stay(double[] values) {
        System.arraycopy(values, 0, moved, 0, moved.length);
        for (int e = 0; e < grid.elements; e++) trace(e);
    }

    private void trace(int e) {
        for (int d = 0, slot = e * grid.slots; d < grid.dimension; d++) {
            int stride = grid.stride(d);
            for (double[] end : grid.basis.ends) {
                for (int k = 0; k < grid.perFace; k++) {
                    int first = e * grid.size + grid.line(d, k);
                    double sum = 0;
                    for (int j = 0; j < end.length; j++) sum += end[j] * moved[first + j * stride];
                    traces[slot++] = sum;
                }
            }
        }
    }

    /** Writes what each element's old polynomial offers at its slots. */
    void backtrack(Motion backward, double[] values, double[] offers) {
        for (int slot = 0; slot < offers.length; slot++)
            offers[slot] = interpolators[0].backtracked(slot / grid.slots, slot % grid.slots, backward, values);
    }

    /** The value that both sides of a face agree on. With diffusion a boundary's value holds on outflow too. */
    double shared(int slot, double inward, double[] offers, double[] boundary) {
        int other = grid.across[slot];
        if (other < 0)
            return (inward > 0 || paths.diffuses) && !Double.isNaN(boundary[slot]) ? boundary[slot] : offers[slot];
        double theta = Double.isNaN(omega) ? Math.signum(inward) : omega * inward;
        return offers[slot] + (1 + theta) / 2 * (offers[other] - offers[slot]);
    }

    /** Adds a multiple of the fitted values to {@code out}. */
    void fit(Motion motion, double[] noise, double[] offers, double[] boundary, double weight, double[] out) {
        Parallel.range(grid.elements, Math.max(1, 60_000 / (grid.size * grid.slots)), (from, to) -> {
            for (int e = from; e < to; e++) {
                int first = e * grid.size;
                for (int i = 0; i < grid.size; i++) out[first + i] += weight * moved[first + i];
                for (int face = 0, s = 0; face < 2 * grid.dimension; face++) {
                    for (int k = 0; k < grid.perFace; k++, s++) {
                        int slot = e * grid.slots + s;
                        double inward = (1 - 2 * (face % 2))
                                * (motion.faceDrift[slot] + motion.faceSpread[slot] * noise[face / 2]);
                        double residual = weight * (shared(slot, inward, offers, boundary) - traces[slot]);
                        double[] response = fit.response[s];
                        for (int i = 0; residual != 0 && i < response.length; i++)
                            out[first + i] += residual * response[i];
                    }
                }
            }
        });
    }
}
