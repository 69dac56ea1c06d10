package eddy.study;

import eddy.core.internal.Text;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A computed number: one that a paper prints, a check with bounds of its own, or one that is only shown. */
record Result(
        String id,
        Setting setting,
        String quantity,
        double computed,
        double order,
        @Nullable Published published,
        double low,
        double high) {
    boolean isCheck() {
        return !Double.isNaN(low);
    }

    boolean isScored() {
        return isCheck() || (published != null && published.isScored());
    }

    boolean passes() {
        return published != null
                ? published.isScored() && published.isReproducedBy(computed)
                : computed >= low && computed <= high;
    }

    double printed() {
        return published == null ? Double.NaN : published.value();
    }

    String verdict(Set<String> declared) {
        if (!isScored()) return published == null ? "" : "not scored";
        if (passes()) return isCheck() ? "holds" : "reproduced";
        return declared.contains(id) ? "differs, declared" : isCheck() ? "FAILS" : "DIFFERS";
    }

    String bounds() {
        return Double.isInfinite(low)
                ? "at most " + Text.number(high)
                : Double.isInfinite(high)
                        ? "at least " + Text.number(low)
                        : Text.number(low) + " to " + Text.number(high);
    }
}
