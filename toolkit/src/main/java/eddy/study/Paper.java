package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** A paper's published numbers, and one run's results beside them. A notebook opens it first and finishes it last. */
public final class Paper {
    private final String name;
    private final Tier tier;
    private final String citation;
    private final List<Published> published;
    private final Map<String, String> deviations = new LinkedHashMap<>();
    private final Map<String, Study> studies = new LinkedHashMap<>();

    Paper(String name, Tier tier, String numbers, String declared) {
        this.name = name;
        this.tier = tier;
        citation = numbers.lines().findFirst().orElse("").replaceFirst("^# *", "");
        published = Data.parse(numbers).stream().map(Published::of).toList();
        if (published.stream().map(Published::id).distinct().count() < published.size())
            throw new EddyException("Two numbers of " + name + " have one id. Give each its own.");
        for (Map<String, String> row : Data.parse(declared))
            if (name.equals(row.get("paper")))
                deviations.put(row.getOrDefault("id", ""), row.getOrDefault("reason", ""));
    }

    /** Opens a paper by the name of its notebook, at the tier that {@code eddy run} sets; otherwise the quick one. */
    public static Paper open(String name) {
        return open(name, currentTier());
    }

    private static Tier currentTier() {
        return Tier.named(System.getenv().getOrDefault("EDDY_TIER", "quick"));
    }

    /**
     * A paper of one's own. Its numbers are CSV text: the citation after a #, then a table with the header
     * {@code id,study,source,setting,quantity,value,expect,limit,tier}.
     */
    public static Paper of(String name, String numbers) {
        if (!name.matches("\\w[-\\w.]*"))
            throw new EddyException("A paper's name is that of its result file, so \"" + name
                    + "\" will not do. Use letters, digits and hyphens.");
        return new Paper(name, currentTier(), numbers.strip(), "");
    }

    /** Declares, with its reason, that a number or a check stays off. It then neither fails the run nor counts as reproduced. */
    public void declare(String id, String reason) {
        deviations.put(id, reason);
    }

    /** Opens a paper at a tier. */
    public static Paper open(String name, Tier tier) {
        return new Paper(name, tier, Data.text("published/" + name + ".csv"), Data.text("results/deviations.csv"));
    }

    /** For each paper, how many of its printed numbers the results in data/results reproduce. */
    public static Table recorded(String... names) {
        Tables.Rows table =
                Tables.rows("Recorded results", "paper", "scored numbers", "reproduced", "differ", "not run");
        for (String name : names) {
            Map<String, Double> computed = new HashMap<>();
            for (Map<String, String> row : Data.rows("results/" + name + ".csv"))
                computed.put(row.getOrDefault("id", ""), Setting.number(row.getOrDefault("computed", "")));
            List<Published> scored = open(name, Tier.QUICK).published.stream()
                    .filter(Published::isScored)
                    .toList();
            long run = scored.stream()
                    .filter(p -> !computed.getOrDefault(p.id(), Double.NaN).isNaN())
                    .count();
            long reproduced = scored.stream()
                    .filter(p -> p.isReproducedBy(computed.getOrDefault(p.id(), Double.NaN)))
                    .count();
            table.add(name, scored.size(), reproduced, run - reproduced, scored.size() - run);
        }
        return table.table();
    }

    /** Whether the run is of this tier or a later one. */
    public boolean runs(Tier least) {
        return tier.compareTo(least) >= 0;
    }

    /** The first value in a quick run, else the second. */
    public <T> T pick(T quick, T full) {
        return pick(quick, full, full);
    }

    /** The value for the run's tier. */
    public <T> T pick(T quick, T full, T heavy) {
        return runs(Tier.HEAVY) ? heavy : runs(Tier.FULL) ? full : quick;
    }

    /** Starts a study afresh, so that its cell can be run again. */
    public Study study(String studyName) {
        Study study = new Study(
                studyName,
                published.stream().filter(p -> p.study().equals(studyName)).toList(),
                deviations.keySet());
        studies.put(studyName, study);
        return study;
    }

    /** The declared differences from the paper, by their reason. */
    public Table deviations() {
        Tables.Rows table = Tables.rows("Declared deviations", "numbers or checks", "reason");
        deviations.keySet().stream()
                .collect(Collectors.groupingBy(
                        id -> deviations.getOrDefault(id, ""), LinkedHashMap::new, Collectors.toList()))
                .forEach((reason, ids) -> table.add(
                        String.join(", ", ids.subList(0, Math.min(3, ids.size())))
                                + (ids.size() > 3 ? " and " + (ids.size() - 3) + " more" : ""),
                        reason));
        return table.table();
    }

    /**
     * Counts what each study reproduces. Under {@code eddy run} it also writes the result file.
     *
     * @throws EddyException if a number of the run's tier is missing or differs, or a check fails, and it is not declared
     */
    public Table finish() {
        String folder = System.getenv("EDDY_RESULTS");
        return finish(folder == null ? null : Path.of(folder, name + ".csv"));
    }

    Table finish(@Nullable Path file) {
        Tables.Rows summary = Tables.rows(
                name + ", " + tier.name().toLowerCase(Locale.ROOT) + " tier",
                "study",
                "published numbers",
                "reproduced",
                "checks",
                "hold",
                "declared");
        Tables.Rows rows = Tables.rows(name, "study", "id", "quantity", "computed", "low", "high");
        List<String> problems = new ArrayList<>();
        for (Study study : studies.values()) {
            List<Result> results = new ArrayList<>(study.results.values());
            for (Published p : published) {
                if (p.study().equals(study.name)
                        && p.isScored()
                        && runs(p.tier())
                        && !study.results.containsKey(p.id()))
                    results.add(new Result(
                            p.id(), p.setting(), p.quantity(), Double.NaN, Double.NaN, p, Double.NaN, Double.NaN));
            }
            // A number of a later tier that a reduced run happens to match by its setting is shown, and no more.
            results.removeIf(r -> r.id().isEmpty()
                    || (r.published() != null && !runs(r.published().tier())));
            for (Result r : results)
                rows.add(study.name, r.id(), r.quantity(), r.computed(), finite(r.low()), finite(r.high()));
            results.removeIf(r -> !r.isScored());
            List<Result> off = results.stream().filter(r -> !r.passes()).toList();
            off.stream().filter(r -> !deviations.containsKey(r.id())).forEach(r -> problems.add(describe(r)));
            if (results.isEmpty()) problems.add(study.name + " has no number and no check");
            summary.add(
                    study.name,
                    count(results, r -> !r.isCheck()),
                    count(results, r -> !r.isCheck() && r.passes()),
                    count(results, Result::isCheck),
                    count(results, r -> r.isCheck() && r.passes()),
                    count(off, r -> deviations.containsKey(r.id())));
        }
        if (file != null) Tables.save(rows.table(), file.toString());
        if (!problems.isEmpty())
            throw new EddyException(problems.size()
                    + " results are off, and not declared by paper.declare(id, reason) or in data/results/deviations.csv:\n  "
                    + String.join("\n  ", problems.subList(0, Math.min(40, problems.size()))));
        return summary.table();
    }

    private static long count(List<Result> results, Predicate<Result> test) {
        return results.stream().filter(test).count();
    }

    private static double finite(double bound) {
        return Double.isFinite(bound) ? bound : Double.NaN;
    }

    private static String describe(Result r) {
        String computed = Double.isNaN(r.computed()) ? "not computed" : Text.number(r.computed(), 4);
        return r.isCheck()
                ? r.id() + ": " + computed + ", wanted " + r.bounds()
                : r.id() + " (" + r.setting() + ") " + r.quantity() + ": " + computed + ", published "
                        + Text.number(r.printed());
    }

    @Override
    public String toString() {
        return citation + "\n" + published.size() + " published numbers; "
                + tier.name().toLowerCase(Locale.ROOT) + " tier";
    }
}
