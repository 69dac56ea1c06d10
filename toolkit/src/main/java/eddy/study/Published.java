package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A printed number, with the rule by which a computed one reproduces it. */
record Published(
        String id,
        String study,
        String source,
        Setting setting,
        String quantity,
        double value,
        String expect,
        double limit,
        Tier tier) {
    static Published of(Map<String, String> row) {
        UnaryOperator<String> cell = column -> row.getOrDefault(column, "");
        List<String> rules = List.of("same", "value", "bound", "near", "order", "context");
        int rule = rules.indexOf(cell.apply("expect"));
        if (cell.apply("id").isEmpty() || rule < 0 || (rule < 3 && Double.isNaN(Setting.number(cell.apply("limit")))))
            throw new EddyException("The published number " + row.values() + " needs an id, and under expect one of "
                    + Text.names(rules) + ", the first three with a limit.");
        return new Published(
                cell.apply("id"),
                cell.apply("study"),
                cell.apply("source"),
                Setting.parse(cell.apply("setting")),
                cell.apply("quantity"),
                Setting.number(cell.apply("value")),
                cell.apply("expect"),
                Setting.number(cell.apply("limit")),
                Tier.named(cell.apply("tier")));
    }

    boolean isScored() {
        return !expect.equals("context");
    }

    boolean isReproducedBy(double computed) {
        return switch (expect) {
            case "same", "value" -> Math.abs(computed - value) <= limit * Math.abs(value);
            case "near" -> Math.abs(computed) >= 0.1 * Math.abs(value) && Math.abs(computed) <= 2 * Math.abs(value);
            case "order" -> Math.abs(computed - value) <= 0.3;
            case "bound" -> Math.abs(computed) <= limit;
            default -> false;
        };
    }
}
