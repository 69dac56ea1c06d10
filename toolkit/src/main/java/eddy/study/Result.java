package eddy.study;

import eddy.core.internal.Text;
import java.util.Map;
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
    /** A check from a row of a result file, where an infinite bound is empty. */
    static Result ofCheck(Map<String, String> row) {
        double low = Setting.number(row.getOrDefault("low", "")), high = Setting.number(row.getOrDefault("high", ""));
        return new Result(
                row.getOrDefault("id", ""),
                Setting.parse(""),
                row.getOrDefault("quantity", ""),
                Setting.number(row.getOrDefault("computed", "")),
                Double.NaN,
                null,
                Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low,
                Double.isNaN(high) ? Double.POSITIVE_INFINITY : high);
    }

    /** Whether a run of a tier has to give this result. */
    boolean belongsTo(Tier tier) {
        return published == null || published.tier().compareTo(tier) <= 0;
    }

    boolean isCheck() {
        return !Double.isNaN(low);
    }

    boolean isScored() {
        return isCheck() || (published != null && published.isScored());
    }

    boolean passes() {
        return published != null
                ? published.isScored() && published.admits(computed)
                : computed >= low && computed <= high;
    }

    boolean has(Grade grade) {
        return published != null && published.isScored() && published.grade(computed) == grade;
    }

    /** Whether a printed number passes its rule without counting as reproduced. */
    boolean agreesOtherwise() {
        return !isCheck() && passes() && !has(Grade.CLOSE);
    }

    static Result of(Published published, double computed) {
        return new Result(
                published.id(),
                published.setting(),
                published.quantity(),
                computed,
                Double.NaN,
                published,
                Double.NaN,
                Double.NaN);
    }

    double printed() {
        return published == null ? Double.NaN : published.value();
    }

    String verdict(Set<String> declared) {
        if (!isScored()) return published == null ? "" : "not scored";
        if (passes()) return published == null ? "holds" : published.agreement(computed);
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
