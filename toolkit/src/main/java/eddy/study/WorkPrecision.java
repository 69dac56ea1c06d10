package eddy.study;

import eddy.plot.Chart;
import eddy.plot.Curve;
import eddy.plot.Figure;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import tech.tablesaw.api.Table;

/**
 * The errors and costs that a {@link Comparison} found. Each method is warmed up, and a short run's time is the
 * best of several.
 */
public final class WorkPrecision {
    /** The route to a steady state is "solved" or "marched". */
    record Row(String method, int level, double unknowns, double seconds, double error, String route, String note) {
        static Row failed(String method, int level, String note) {
            return new Row(method, level, Double.NaN, Double.NaN, Double.NaN, "", note);
        }
    }

    private static final String ROUTE = "steady state";

    private final List<Row> rows;
    private final boolean onMesh;
    private final boolean steady;

    WorkPrecision(List<Row> rows, boolean onMesh, boolean steady) {
        this.rows = rows;
        this.onMesh = onMesh;
        this.steady = steady;
    }

    private Tables.Rows header(String title) {
        return Tables.rows(
                title,
                "method",
                onMesh ? "refinements" : "resolution",
                "unknowns",
                "seconds",
                "error",
                "order",
                "note",
                ROUTE);
    }

    private void add(Tables.Rows table, int index, String note) {
        Row row = rows.get(index);
        Row before = rows.get(Math.max(0, index - 1));
        double finer = onMesh ? Math.log(2) * (row.level - before.level) : Math.log((double) row.level / before.level);
        table.add(
                row.method,
                row.level,
                row.unknowns,
                Math.rint(1000 * row.seconds) / 1000,
                row.error,
                finer > 0 ? Math.log(before.error / row.error) / finer : Double.NaN,
                note,
                row.route);
    }

    private Table finished(Tables.Rows table) {
        return steady ? table.table() : table.table().removeColumns(ROUTE);
    }

    /**
     * A row for each run, with the observed order; one that failed or ran out of time says so. For a steady problem,
     * the last column says whether the method solved for the steady state or marched to it in time.
     */
    public Table table() {
        Tables.Rows table = header("Comparison");
        for (int i = 0; i < rows.size(); i++) add(table, i, rows.get(i).note);
        return finished(table);
    }

    /** A row for each method, the most accurate first: its finest run that finished, and what stopped the others. */
    public Table summary() {
        Map<String, Integer> finest = new LinkedHashMap<>();
        for (int i = 0; i < rows.size(); i++)
            if (rows.get(i).note.isEmpty() || !finest.containsKey(rows.get(i).method))
                finest.put(rows.get(i).method, i);
        Tables.Rows table = header("Each method's finest run");
        finest.values().stream()
                .sorted(Comparator.comparingDouble(i -> rows.get(i).error))
                .forEach(i -> add(
                        table,
                        i,
                        rows.stream()
                                .filter(r -> r.method.equals(rows.get(i).method) && !r.note.isEmpty())
                                .map(r -> "at " + r.level + ": " + r.note)
                                .findFirst()
                                .orElse("")));
        return finished(table);
    }

    /**
     * Error against time, beside error against unknowns. If a method ran out of time or failed, the legend says so, and
     * a cross marks its last run that finished.
     */
    public Figure plot() {
        return Figure.row(chart("seconds", Row::seconds), chart("unknowns", Row::unknowns));
    }

    Chart chart(String label, ToDoubleFunction<Row> cost) {
        Chart chart = Chart.logLog(label, "error");
        for (List<Row> runs : rows.stream()
                .collect(Collectors.groupingBy(Row::method, LinkedHashMap::new, Collectors.toList()))
                .values()) {
            List<Row> done =
                    runs.stream().filter(run -> shortfall(run).isEmpty()).toList();
            Curve curve = Curve.of(
                    done.stream().mapToDouble(cost).toArray(),
                    done.stream().mapToDouble(Row::error).toArray());
            String missing = runs.stream()
                    .filter(run -> !shortfall(run).isEmpty())
                    .map(run -> " (" + shortfall(run) + " at " + run.level + ")")
                    .findFirst()
                    .orElse("");
            String name = runs.get(0).method + missing;
            chart = chart.marked(name, curve);
            if (!missing.isEmpty()) chart = chart.cutShort(name, curve);
        }
        return chart;
    }

    /** Why a run has no point on logarithmic axes; empty if it has one. */
    private static String shortfall(Row run) {
        if (!run.note.isEmpty()) return run.note.startsWith("over the budget") ? "over budget" : "failed";
        return run.error == 0 ? "exact" : Double.isFinite(run.error) ? "" : "failed";
    }

    @Override
    public String toString() {
        return Tables.text(table());
    }
}
