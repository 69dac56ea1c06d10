package eddy.study;

import eddy.plot.Chart;
import eddy.plot.Curve;
import eddy.plot.Figure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import tech.tablesaw.api.Table;

/** The errors and costs that a {@link Comparison} found. Times are single runs, with whatever Java still had to compile. */
public final class WorkPrecision {
    record Row(String method, int resolution, double unknowns, double seconds, double error, String note) {
        static Row failed(String method, int resolution, String note) {
            return new Row(method, resolution, Double.NaN, Double.NaN, Double.NaN, note);
        }
    }

    private final List<Row> rows;

    WorkPrecision(List<Row> rows) {
        this.rows = rows;
    }

    /** A row for each run, with the observed order; one that failed or ran out of time says so. */
    public Table table() {
        Tables.Rows table =
                Tables.rows("Comparison", "method", "resolution", "unknowns", "seconds", "error", "order", "note");
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            Row before = rows.get(Math.max(0, i - 1));
            double order = before.resolution < row.resolution
                    ? Math.log(before.error / row.error) / Math.log((double) row.resolution / before.resolution)
                    : Double.NaN;
            table.add(
                    row.method,
                    row.resolution == 0 ? Double.NaN : (double) row.resolution,
                    row.unknowns,
                    Math.rint(1000 * row.seconds) / 1000,
                    row.error,
                    order,
                    row.note);
        }
        return table.table();
    }

    /** Error against time, beside error against unknowns. */
    public Figure plot() {
        return Figure.row(chart("seconds", Row::seconds), chart("unknowns", Row::unknowns));
    }

    private Chart chart(String label, ToDoubleFunction<Row> cost) {
        Chart chart = Chart.logLog(label, "error");
        for (var method : rows.stream()
                .filter(r -> r.note.isEmpty())
                .collect(Collectors.groupingBy(Row::method, LinkedHashMap::new, Collectors.toList()))
                .entrySet()) {
            chart = chart.marked(
                    method.getKey(),
                    Curve.of(
                            method.getValue().stream().mapToDouble(cost).toArray(),
                            method.getValue().stream().mapToDouble(Row::error).toArray()));
        }
        return chart;
    }

    @Override
    public String toString() {
        return Tables.text(table());
    }
}
