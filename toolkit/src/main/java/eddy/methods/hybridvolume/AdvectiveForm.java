package eddy.methods.hybridvolume;

import eddy.flow.Flow;
import eddy.flow.kit.Variables;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns a conservative update of a temperature or a species into an advective one. The projection frees the
 * velocity of divergence only against the pressure's test functions, and not in each control volume. In
 * conservative form what is left acts as a source φ ∇·u, which depends on the scalar's zero and stirs up a uniform
 * scalar.
 */
final class AdvectiveForm {
    private final double[] volumes, before;
    private final int count;
    /**
     * By variable: whether it takes this form, and whether its total must be kept because no boundary gives it a value.
     */
    private final boolean[] applies, keepsTotal;

    /** For the first so many control volumes. With the papers' conservative form it applies to no variable. */
    AdvectiveForm(Flow flow, Variables variables, boolean conservative, double[] volumes, int count) {
        this.volumes = volumes;
        this.count = count;
        applies = new boolean[variables.count()];
        keepsTotal = new boolean[variables.count()];
        for (String name : conservative ? List.<String>of() : flow.scalars()) {
            applies[variables.indexOf(name)] = true;
            keepsTotal[variables.indexOf(name)] = !flow.scalar(name).isHeld();
        }
        before = new double[isUsed() ? count : 0];
    }

    boolean isUsed() {
        return IntStream.range(0, applies.length).anyMatch(v -> applies[v]);
    }

    boolean appliesTo(int variable) {
        return applies[variable];
    }

    /** Whether a variable needs {@link #correct}; otherwise it suffices to take off its value times the inflow. */
    boolean keepsTotal(int variable) {
        return keepsTotal[variable];
    }

    /** Call it before a variable's conservative update. */
    void remember(double[] values) {
        System.arraycopy(values, 0, before, 0, count);
    }

    /**
     * Call it after that update, with the volume that the same velocities bring into each control volume in unit time.
     */
    void correct(int variable, double[] values, double[] inflow, double dt) {
        double total = 0, size = 0, taken = 0, net = 0;
        for (int i = 0; i < count; i++) {
            values[i] -= dt * before[i] * inflow[i] / volumes[i];
            total += before[i] * volumes[i];
            size += volumes[i];
            taken += dt * before[i] * inflow[i];
            net += dt * inflow[i];
        }
        if (keepsTotal[variable]) giveBack(values, taken - total / size * net);
    }

    /** Spreads an amount over the values between the extremes, so that none passes these. */
    private void giveBack(double[] values, double amount) {
        double least = Double.POSITIVE_INFINITY, most = Double.NEGATIVE_INFINITY, room = 0;
        for (int i = 0; i < count; i++) {
            least = Math.min(least, values[i]);
            most = Math.max(most, values[i]);
        }
        for (int i = 0; i < count; i++) room += (values[i] - least) * (most - values[i]) * volumes[i];
        if (!(room > 0)) return;
        double limit = 1 / (most - least), factor = Math.max(-limit, Math.min(limit, amount / room));
        for (int i = 0; i < count; i++) values[i] += factor * (values[i] - least) * (most - values[i]);
    }
}
