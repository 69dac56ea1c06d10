package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A printed number, with the rule by which a computed one is judged. */
record Published(
        String id,
        String study,
        String source,
        Setting setting,
        String quantity,
        double value,
        String expect,
        double limit,
        Tier tier,
        String kind) {
    /** The relative distance within which a number counts as reproduced, whatever its own rule allows. */
    private static final double CLOSE = 0.05;

    static Published of(Map<String, String> row) {
        UnaryOperator<String> cell = column -> row.getOrDefault(column, "");
        List<String> rules = List.of("same", "value", "bound", "near", "order", "context");
        int rule = rules.indexOf(cell.apply("expect"));
        if (cell.apply("id").isEmpty() || rule < 0 || (rule < 3 && Double.isNaN(Setting.number(cell.apply("limit")))))
            throw new EddyException("The published number " + row.values() + " needs an id, and under expect one of "
                    + Text.names(rules) + ", the first three with a limit.");
        if (!List.of("", "setup", "fitted").contains(cell.apply("kind")))
            throw new EddyException("The published number " + cell.apply("id") + " has the kind \"" + cell.apply("kind")
                    + "\". Write setup or fitted, or leave it empty.");
        return new Published(
                cell.apply("id"),
                cell.apply("study"),
                cell.apply("source"),
                Setting.parse(cell.apply("setting")),
                cell.apply("quantity"),
                Setting.number(cell.apply("value")),
                cell.apply("expect"),
                Setting.number(cell.apply("limit")),
                Tier.named(cell.apply("tier")),
                cell.apply("kind"));
    }

    boolean isScored() {
        return !expect.equals("context");
    }

    Grade grade(double computed) {
        if (Double.isNaN(computed)) return Grade.NOT_RUN;
        if (!admits(computed)) return Grade.DIFFERS;
        if (kind.equals("setup")) return Grade.SETUP;
        if (kind.equals("fitted")) return Grade.FITTED;
        return isClose(computed) ? Grade.CLOSE : Grade.LOOSE;
    }

    private boolean isClose(double computed) {
        return Math.abs(computed - value) <= CLOSE * Math.abs(value);
    }

    /** In words, how a number that passes the rule stands to the printed one. */
    String agreement(double computed) {
        String distance = distance(computed);
        return switch (grade(computed)) {
            case SETUP -> distance + " (set-up)";
            case FITTED -> distance + " (fitted variant)";
            case CLOSE -> "reproduced";
            default -> distance;
        };
    }

    private String distance(double computed) {
        if (isClose(computed)) return "within 5%";
        if (expect.equals("order")) return "order within 0.3";
        if (expect.equals("bound") || value == 0) return "at most " + Text.number(limit);
        double ratio = computed / value;
        return Text.number(ratio, Math.abs(ratio) < 1 ? 2 : 3) + (Math.abs(ratio) < 1 ? " of" : " times")
                + " the printed value";
    }

    /** Whether a number passes this one's rule. */
    boolean admits(double computed) {
        return switch (expect) {
            case "same", "value" -> Math.abs(computed - value) <= limit * Math.abs(value);
            case "near" -> Math.abs(computed) >= 0.1 * Math.abs(value) && Math.abs(computed) <= 2 * Math.abs(value);
            case "order" -> Math.abs(computed - value) <= 0.3;
            case "bound" -> Math.abs(computed) <= limit;
            default -> false;
        };
    }
}
