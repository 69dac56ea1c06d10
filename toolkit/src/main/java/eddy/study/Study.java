package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.plot.Chart;
import eddy.plot.Curve;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * One study of a paper. Record what is computed under a setting such as {@code "element=Q2; N=8"}; a published number with
 * that quantity, whose own setting includes this one, is then compared with it.
 */
public final class Study {
    final String name;
    final Map<String, Result> results = new LinkedHashMap<>();
    private final List<Published> published;
    private final Set<String> declared;

    Study(String name, List<Published> published, Set<String> declared) {
        this.name = name;
        this.published = published;
        this.declared = declared;
    }

    /** Records a number. */
    public void record(String setting, String quantity, double value) {
        record(Setting.parse(setting), quantity, value, Double.NaN);
    }

    /** Records several numbers, such as errors. */
    public void record(String setting, Map<String, Double> values) {
        values.forEach((quantity, value) -> record(setting, quantity, value));
    }

    /** Records each error at each level, with the study's parameter added to the setting, and returns the convergence. */
    public Convergence record(String setting, Convergence convergence) {
        for (String quantity : convergence.quantities()) {
            Curve errors = convergence.curve(quantity);
            double[] orders = convergence.orders(quantity);
            for (int i = 0; i < orders.length; i++)
                record(
                        Setting.parse(setting + ";" + convergence.parameter() + "=" + errors.x()[i]),
                        quantity,
                        errors.y()[i],
                        orders[i]);
        }
        return convergence;
    }

    private void record(Setting setting, String quantity, double value, double order) {
        List<Published> matches = matches(setting, quantity);
        if (matches.isEmpty())
            results.put(
                    setting + " " + quantity,
                    new Result("", setting, quantity, value, order, null, Double.NaN, Double.NaN));
        for (Published p : matches)
            results.put(p.id(), new Result(p.id(), setting, quantity, value, order, p, Double.NaN, Double.NaN));
    }

    private List<Published> matches(Setting setting, String quantity) {
        List<Published> matches = published.stream()
                .filter(p -> p.quantity().equals(quantity) && p.setting().includes(setting))
                .toList();
        if (matches.stream().anyMatch(p -> p.setting().equals(setting)))
            return matches.stream().filter(p -> p.setting().equals(setting)).toList();
        List<String> settings =
                matches.stream().map(p -> p.setting().toString()).distinct().toList();
        if (settings.size() > 1)
            throw new EddyException("\"" + setting + "\" fits several published values of " + quantity + ": "
                    + Text.names(settings.subList(0, 2)) + ". Say more in the setting.");
        return matches;
    }

    /** Checks that a number lies between two bounds, of which one may be infinite. The description names the check. */
    public void check(String description, double value, double low, double high) {
        if (!(low <= high) || (Double.isInfinite(low) && Double.isInfinite(high)))
            throw new EddyException(
                    "The check \"" + description + "\" needs bounds that something can miss, the lower first.");
        String id = name + "/" + description.replaceAll("[\\s,\"]+", "-");
        results.put(id, new Result(id, Setting.parse(""), description, value, Double.NaN, null, low, high));
    }

    /** Checks that a number is at most a bound. */
    public void atMost(String description, double value, double high) {
        check(description, value, Double.NEGATIVE_INFINITY, high);
    }

    /** Checks that a number is at least a bound. */
    public void atLeast(String description, double value, double low) {
        check(description, value, low, Double.POSITIVE_INFINITY);
    }

    /** A number that was recorded. */
    public double computed(String setting, String quantity) {
        double[] found = select(setting, quantity).stream()
                .mapToDouble(Result::computed)
                .distinct()
                .toArray();
        if (found.length > 1)
            throw new EddyException("\"" + setting + "\" fits " + found.length + " recorded values of " + quantity
                    + ". Say more in the setting.");
        return found[0];
    }

    /** A number that the paper prints. */
    public double published(String setting, String quantity) {
        return matches(Setting.parse(setting), quantity).stream()
                .findFirst()
                .orElseThrow(() -> new EddyException(
                        "The study " + name + " has no published " + quantity + " for \"" + setting + "\"."))
                .value();
    }

    /** The paper's values of a quantity against one key of their settings, among those that include a setting. */
    public Curve published(String setting, String key, String quantity) {
        Setting wanted = Setting.parse(setting);
        List<Published> found = published.stream()
                .filter(p -> p.quantity().equals(quantity)
                        && p.setting().includes(wanted)
                        && !p.setting().get(key).isEmpty())
                .toList();
        if (found.isEmpty())
            throw new EddyException("The study " + name + " has no published " + quantity + " against " + key
                    + " for \"" + setting + "\".");
        return new Curve(
                key,
                quantity,
                found.stream()
                        .mapToDouble(p -> Setting.number(p.setting().get(key)))
                        .toArray(),
                found.stream().mapToDouble(Published::value).toArray());
    }

    private List<Result> select(String setting, String... quantities) {
        Setting wanted = Setting.parse(setting);
        List<Result> found = results.values().stream()
                .filter(r -> !r.isCheck()
                        && r.setting().includes(wanted)
                        && (quantities.length == 0 || List.of(quantities).contains(r.quantity())))
                .toList();
        if (found.isEmpty())
            throw new EddyException("Nothing is recorded in the study " + name + " for \"" + setting + "\" "
                    + String.join(", ", quantities) + ".");
        return found;
    }

    /** All recorded numbers beside the published ones. */
    public Table table() {
        return table("");
    }

    /** The recorded numbers whose setting includes this one; of some quantities, or of all if none is named. */
    public Table table(String setting, String... quantities) {
        List<Result> rows = select(setting, quantities);
        List<String> keys = rows.stream()
                .flatMap(
                        r -> r.setting().without(Setting.parse(setting).values().keySet()).values().keySet().stream())
                .distinct()
                .toList();
        Tables.Rows table = Tables.rows(
                title(rows, setting),
                Stream.concat(
                                keys.stream(),
                                Stream.of("quantity", "computed", "published", "ratio", "order", "verdict"))
                        .toArray(String[]::new));
        for (Result r : rows) {
            table.add(Stream.concat(
                            keys.stream().map(r.setting()::get),
                            Stream.<Object>of(
                                    r.quantity(),
                                    r.computed(),
                                    r.printed(),
                                    r.printed() == 0 ? Double.NaN : r.computed() / r.printed(),
                                    r.order(),
                                    r.verdict(declared)))
                    .toArray());
        }
        return trimmed(table.table());
    }

    private String title(List<Result> rows, String setting) {
        String sources = rows.stream()
                .map(Result::published)
                .filter(Objects::nonNull)
                .map(Published::source)
                .distinct()
                .collect(Collectors.joining(", "));
        return (sources.isEmpty() ? name : sources) + (setting.isBlank() ? "" : ": " + setting);
    }

    private static Table trimmed(Table table) {
        return table.removeColumns(table.columns().stream()
                .filter(c -> c.countMissing() == c.size())
                .map(c -> c.name())
                .toArray(String[]::new));
    }

    /** A row for each series of numbers along one key: how many are reproduced within 5%, how their ratios range, and how many more pass their rule. */
    public Table summary(String key) {
        List<Result> scored = select("").stream().filter(Result::isScored).toList();
        Tables.Rows table = Tables.rows(
                title(scored, ""),
                "series",
                "quantity",
                "numbers",
                "reproduced",
                "least ratio",
                "greatest ratio",
                "order",
                "agree otherwise");
        scored.stream()
                .collect(Collectors.groupingBy(
                        r -> List.of(r.setting().without(Set.of(key)).toString(), r.quantity()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .forEach((series, rows) -> {
                    double[] ratios = rows.stream()
                            .mapToDouble(r -> Math.rint(1000 * r.computed() / r.printed()) / 1000)
                            .filter(Double::isFinite)
                            .toArray();
                    table.add(
                            series.get(0),
                            series.get(1),
                            rows.size(),
                            rows.stream().filter(r -> r.has(Grade.CLOSE)).count(),
                            Arrays.stream(ratios).min().orElse(Double.NaN),
                            Arrays.stream(ratios).max().orElse(Double.NaN),
                            rows.get(rows.size() - 1).order(),
                            rows.stream().filter(Result::agreesOtherwise).count());
                });
        return trimmed(table.table());
    }

    /** As {@link #summary}, but with all quantities of a series in one row, and how far they are from the printed ones. */
    public Table tally(String... keys) {
        List<Result> scored =
                select("").stream().filter(r -> r.isScored() && !r.isCheck()).toList();
        Tables.Rows table =
                Tables.rows(name, "series", "numbers", "reproduced", "within 1%", "not reproduced", "agree otherwise");
        scored.stream()
                .collect(Collectors.groupingBy(
                        r -> r.setting().without(Set.of(keys)).toString(), LinkedHashMap::new, Collectors.toList()))
                .forEach((series, rows) -> table.add(
                        series,
                        rows.size(),
                        rows.stream().filter(r -> r.has(Grade.CLOSE)).count(),
                        rows.stream()
                                .filter(r -> Math.abs(r.computed() - r.printed()) <= 0.01 * Math.abs(r.printed()))
                                .count(),
                        rows.stream()
                                .filter(r -> !r.passes())
                                .map(Result::quantity)
                                .distinct()
                                .collect(Collectors.joining(", ")),
                        rows.stream().filter(Result::agreesOtherwise).count()));
        return trimmed(table.table());
    }

    /** The checks and their verdicts. */
    public Table checks() {
        Tables.Rows table = Tables.rows("Checks of " + name, "check", "computed", "wanted", "verdict");
        results.values().stream()
                .filter(Result::isCheck)
                .forEach(r -> table.add(r.quantity(), r.computed(), r.bounds(), r.verdict(declared)));
        return table.table();
    }

    /** A quantity against one key of the settings on logarithmic axes, with the published values as open circles. */
    public Chart plot(String key, String quantity) {
        return plot(key, quantity, "");
    }

    /** The same for the numbers whose setting includes this one. */
    public Chart plot(String key, String quantity, String setting) {
        Set<String> fixed = new HashSet<>(Setting.parse(setting).values().keySet());
        fixed.add(key);
        Map<String, List<Result>> series = select(setting, quantity).stream()
                .filter(r -> !r.setting().get(key).isEmpty())
                .collect(Collectors.groupingBy(
                        r -> r.setting().without(fixed).toString(), LinkedHashMap::new, Collectors.toList()));
        Chart chart = Chart.logLog(key, quantity).title(setting);
        for (var entry : series.entrySet()) {
            String label = entry.getKey().isEmpty() ? "computed" : entry.getKey();
            List<Result> printed =
                    entry.getValue().stream().filter(r -> r.published() != null).toList();
            chart = chart.marked(label, curve(entry.getValue(), key, Result::computed));
            if (!printed.isEmpty()) chart = chart.published(label, curve(printed, key, Result::printed));
        }
        return chart;
    }

    private static Curve curve(List<Result> rows, String key, ToDoubleFunction<Result> value) {
        return Curve.of(
                rows.stream()
                        .mapToDouble(r -> Setting.number(r.setting().get(key)))
                        .toArray(),
                rows.stream().mapToDouble(value).toArray());
    }

    @Override
    public String toString() {
        return "study " + name + ": " + published.size() + " published numbers, " + results.size() + " results";
    }
}
