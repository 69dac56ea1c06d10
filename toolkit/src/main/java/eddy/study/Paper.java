package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** A paper's published numbers, and one run's results beside them. A notebook opens it first and finishes it last. */
public final class Paper {
    private final String name;
    private final Tier tier;
    private final boolean rehearsal;
    private final String citation;
    private final List<Published> published;
    private final Map<String, String> deviations = new LinkedHashMap<>();
    private final Map<String, Study> studies = new LinkedHashMap<>();

    Paper(String name, Tier tier, String numbers, String declared) {
        this(name, tier, System.getenv("EDDY_REHEARSAL") != null, numbers, declared);
    }

    Paper(String name, Tier tier, boolean rehearsal, String numbers, String declared) {
        this.rehearsal = rehearsal;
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
     * {@code id,study,source,setting,quantity,value,expect,limit,tier}. A last column {@code kind} may mark a number as {@code setup} or {@code fitted}.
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

    /**
     * For each paper, how the results in data/results stand to its printed numbers. Each scored number is counted once:
     * as reproduced, which is within 5%; as passing only its looser rule; as a size or count of the set-up; as coming
     * from a variant that was fitted to the table; as differing; or as not run. A study is whole if it has a result,
     * and none of its numbers and checks is off, declared or not.
     */
    public static Table recorded(String... names) {
        Tables.Rows table = Tables.rows(
                "Recorded results",
                "paper",
                "scored numbers",
                "reproduced",
                "differ",
                "not run",
                "looser rule",
                "set-up",
                "fitted",
                "studies",
                "whole");
        for (String name : names) {
            Collection<List<Result>> byStudy =
                    open(name, Tier.QUICK).recordedResults().values();
            List<Result> all = byStudy.stream().flatMap(List::stream).toList();
            Function<Grade, Long> graded = grade -> count(all, r -> r.has(grade));
            table.add(
                    name,
                    count(all, r -> !r.isCheck()),
                    graded.apply(Grade.CLOSE),
                    graded.apply(Grade.DIFFERS),
                    graded.apply(Grade.NOT_RUN),
                    graded.apply(Grade.LOOSE),
                    graded.apply(Grade.SETUP),
                    graded.apply(Grade.FITTED),
                    byStudy.size(),
                    byStudy.stream().filter(Paper::isWhole).count());
        }
        return table.table();
    }

    private static boolean isWhole(List<Result> study) {
        return study.stream().anyMatch(Result::passes)
                && study.stream().allMatch(r -> r.passes() || r.has(Grade.NOT_RUN));
    }

    /** By study, the checks in data/results and all scored numbers, whether they were run or not. */
    private Map<String, List<Result>> recordedResults() {
        Map<String, Map<String, String>> rows = new LinkedHashMap<>();
        for (Map<String, String> row : Data.rows("results/" + name + ".csv")) rows.put(row.getOrDefault("id", ""), row);
        Map<String, List<Result>> byStudy = new LinkedHashMap<>();
        for (Published number : published) {
            Map<String, String> row = Objects.requireNonNullElse(rows.remove(number.id()), Map.of());
            if (number.isScored())
                byStudy.computeIfAbsent(number.study(), study -> new ArrayList<>())
                        .add(Result.of(number, Setting.number(row.getOrDefault("computed", ""))));
        }
        for (Map<String, String> check : rows.values())
            byStudy.computeIfAbsent(check.getOrDefault("study", ""), study -> new ArrayList<>())
                    .add(Result.ofCheck(check));
        return byStudy;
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

    /** Whether {@code eddy run --rehearse} is trying the code of a tier. Values and checks then count for nothing. */
    public boolean isRehearsal() {
        return rehearsal;
    }

    /** A size, such as a resolution: the real one, or the tiny one in a rehearsal. */
    public int size(int real, int tiny) {
        return rehearsal ? tiny : real;
    }

    /** A size, such as an end time: the real one, or the tiny one in a rehearsal. */
    public double size(double real, double tiny) {
        return rehearsal ? tiny : real;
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
     * Counts what each study reproduces within 5%, and what else passes its rule. Under {@code eddy run} it also writes the result file.
     *
     * @throws EddyException if a number of the run's tier is missing or differs, or a check fails, and it is not declared; in a rehearsal, if a number is missing
     */
    public Table finish() {
        String folder = System.getenv("EDDY_RESULTS");
        return finish(folder == null ? null : Path.of(folder, name + ".csv"));
    }

    Table finish(@Nullable Path file) {
        Map<String, List<Result>> byStudy = new LinkedHashMap<>();
        for (Study study : studies.values()) byStudy.put(study.name, resultsOf(study));
        if (rehearsal) requireRecorded(byStudy);
        else {
            if (file != null) save(byStudy, file);
            requireDeclared(byStudy);
        }
        Tables.Rows summary = Tables.rows(
                name,
                "study",
                "published numbers",
                "reproduced",
                "checks",
                "hold",
                "declared",
                "agree otherwise",
                "tier");
        Map<String, Tier> kept = keptStudies();
        Map<String, List<Result>> recorded = kept.isEmpty() ? Map.of() : recordedResults();
        kept.forEach((study, itsTier) -> summarise(summary, study, itsTier, recorded.getOrDefault(study, List.of())));
        byStudy.forEach((study, results) -> summarise(summary, study, tier, results));
        return summary.table();
    }

    /** The studies that {@code eddy run --study} leaves as they were recorded, each with the tier of that run. */
    private static Map<String, Tier> keptStudies() {
        Map<String, Tier> kept = new LinkedHashMap<>();
        Setting.parse(System.getenv().getOrDefault("EDDY_KEPT_STUDIES", ""))
                .values()
                .forEach((study, itsTier) -> kept.put(study, Tier.named(itsTier)));
        return kept;
    }

    /** A study's checks and its published numbers of this tier, with those that it has left out. */
    private List<Result> resultsOf(Study study) {
        List<Result> results = new ArrayList<>(study.results.values());
        for (Published p : published)
            if (p.study().equals(study.name) && p.isScored() && !study.results.containsKey(p.id()))
                results.add(Result.of(p, Double.NaN));
        // A number of a later tier that a reduced run happens to match by its setting is shown, and no more.
        results.removeIf(r -> r.id().isEmpty() || !r.belongsTo(tier));
        return results;
    }

    private void summarise(Tables.Rows summary, String study, Tier itsTier, List<Result> all) {
        List<Result> results =
                all.stream().filter(r -> r.isScored() && r.belongsTo(itsTier)).toList();
        summary.add(
                study,
                count(results, r -> !r.isCheck()),
                count(results, r -> r.has(Grade.CLOSE)),
                count(results, Result::isCheck),
                count(results, r -> r.isCheck() && r.passes()),
                count(results, r -> !r.passes() && deviations.containsKey(r.id())),
                count(results, Result::agreesOtherwise),
                itsTier.name().toLowerCase(Locale.ROOT));
    }

    private void save(Map<String, List<Result>> byStudy, Path file) {
        Tables.Rows rows = Tables.rows(name, "study", "id", "quantity", "computed", "low", "high");
        byStudy.forEach((study, results) -> {
            for (Result r : results)
                rows.add(study, r.id(), r.quantity(), r.computed(), finite(r.low()), finite(r.high()));
        });
        Tables.save(rows.table(), file.toString());
    }

    private void requireDeclared(Map<String, List<Result>> byStudy) {
        List<String> problems = new ArrayList<>();
        byStudy.forEach((study, results) -> {
            for (Result r : results)
                if (r.isScored() && !r.passes() && !deviations.containsKey(r.id())) problems.add(describe(r));
            if (results.stream().noneMatch(Result::isScored)) problems.add(study + " has no number and no check");
        });
        fail(
                problems,
                "results are off, and not declared by paper.declare(id, reason) or in data/results/deviations.csv");
    }

    private void requireRecorded(Map<String, List<Result>> byStudy) {
        List<String> missing = new ArrayList<>();
        for (Study study : studies.values())
            for (Result r : byStudy.getOrDefault(study.name, List.of()))
                if (!study.results.containsKey(r.id())) missing.add(describe(r));
        fail(missing, "published numbers of this tier would be left out. Record each under its own setting");
    }

    private static void fail(List<String> problems, String what) {
        if (!problems.isEmpty())
            throw new EddyException(problems.size() + " " + what + ":\n  "
                    + String.join("\n  ", problems.subList(0, Math.min(40, problems.size()))));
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
        return citation + "\n" + published.size() + " published numbers";
    }
}
