package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.Output;
import eddy.core.internal.Text;
import eddy.plot.Curve;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.numbers.NumberColumnFormatter;

/** Makes Tablesaw tables, and writes them as text, HTML, CSV, Markdown and LaTeX with small numbers intact. */
public final class Tables {
    private static final int SHOWN_ROWS = 200;

    private Tables() {}

    /** A table without rows; {@link Rows#add} gives it some. */
    public static Rows rows(String title, String... columns) {
        return new Rows(title, List.of(columns));
    }

    /** Rows of a table. A column is numeric if all its values are numbers, and text otherwise. */
    public static final class Rows {
        private final String title;
        private final List<String> columns;
        private final List<List<Object>> rows = new ArrayList<>();

        private Rows(String title, List<String> columns) {
            this.title = title;
            this.columns = columns;
        }

        /** Adds a row, and returns these rows. NaN is a missing number. */
        public Rows add(Object... values) {
            if (values.length != columns.size())
                throw new EddyException(
                        "A row needs a value for each of " + Text.names(columns) + ", but got " + values.length + ".");
            rows.add(List.of(values));
            return this;
        }

        /** The table. */
        public Table table() {
            Table table = Table.create(title);
            for (int c = 0; c < columns.size(); c++) {
                int index = c;
                List<Object> values = rows.stream().map(row -> row.get(index)).toList();
                // Tablesaw takes n and N for one name.
                String name = columns.get(c);
                while (table.containsColumn(name)) name += "′";
                table.addColumns(
                        values.stream().allMatch(Number.class::isInstance)
                                ? numbers(
                                        name,
                                        values.stream()
                                                .mapToDouble(v -> ((Number) v).doubleValue())
                                                .toArray())
                                : StringColumn.create(
                                        name,
                                        values.stream()
                                                .map(v -> v instanceof Double d
                                                        ? (d.isNaN() ? "" : Text.number(d, 4))
                                                        : v.toString())));
            }
            return table;
        }

        @Override
        public String toString() {
            return text(table());
        }
    }

    /** A column that Tablesaw itself prints with four digits, and so does not round to zero. */
    static DoubleColumn numbers(String name, double[] values) {
        DoubleColumn column = DoubleColumn.create(name, values);
        column.setPrintFormatter(new NumberColumnFormatter() {
            @Override
            public String format(double value) {
                return Double.isNaN(value) ? "" : Text.number(value, 4);
            }
        });
        return column;
    }

    private static List<String> cells(Column<?> column, boolean exact) {
        if (!(column instanceof DoubleColumn numbers))
            return IntStream.range(0, column.size())
                    .mapToObj(column::getUnformattedString)
                    .toList();
        double[] values = numbers.asDoubleArray();
        boolean whole =
                Arrays.stream(values).allMatch(v -> Double.isNaN(v) || (v == Math.rint(v) && Math.abs(v) < 1e9));
        boolean small = Arrays.stream(values).anyMatch(v -> v != 0 && Math.abs(v) < 1e-3);
        String pattern = column.name().startsWith("order")
                ? "%.2f"
                : column.name().equals("ratio") ? "%.3f" : small ? "%.3e" : "";
        return Arrays.stream(values)
                .mapToObj(v -> Double.isNaN(v)
                        ? ""
                        : whole && pattern.isEmpty()
                                ? Text.number(v)
                                : exact
                                        ? Double.toString(v)
                                        : pattern.isEmpty() || (small && v == Math.rint(v) && Math.abs(v) < 1e9)
                                                ? Text.number(v, 5)
                                                : Text.format(pattern, v))
                .toList();
    }

    /** The header, then the rows. */
    private static List<List<String>> grid(Table table, boolean exact, UnaryOperator<String> escape) {
        List<List<String>> columns = table.columns().stream()
                .map(c -> Stream.concat(
                                Stream.of(escape.apply(c.name())),
                                cells(c, exact).stream().map(s -> c instanceof StringColumn ? escape.apply(s) : s))
                        .toList())
                .toList();
        return IntStream.rangeClosed(0, table.rowCount())
                .mapToObj(r -> columns.stream().map(c -> c.get(r)).toList())
                .toList();
    }

    /** Two numeric columns as a curve, to draw or to compare with. */
    public static Curve curve(Table table, String xColumn, String yColumn) {
        List<String> numeric = table.numericColumns().stream().map(Column::name).toList();
        for (String name : List.of(xColumn, yColumn))
            if (!numeric.contains(name))
                throw new EddyException(
                        "The table has no numeric column \"" + name + "\". It has " + Text.names(numeric) + ".");
        return new Curve(
                xColumn,
                yColumn,
                table.numberColumn(xColumn).asDoubleArray(),
                table.numberColumn(yColumn).asDoubleArray());
    }

    /** The table as aligned plain text. */
    public static String text(Table table) {
        List<List<String>> grid = grid(table, false, s -> s);
        int[] widths = IntStream.range(0, table.columnCount())
                .map(c ->
                        grid.stream().mapToInt(row -> row.get(c).length()).max().orElse(0))
                .toArray();
        return grid.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(c -> Text.format(
                                "%" + (table.column(c) instanceof StringColumn ? "-" : "") + Math.max(1, widths[c])
                                        + "s",
                                row.get(c)))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    /** The table as HTML, to its 200th row. */
    public static String html(Table table) {
        StringBuilder html = new StringBuilder("<table>");
        String more =
                table.rowCount() > SHOWN_ROWS ? " (the first " + SHOWN_ROWS + " of " + table.rowCount() + " rows)" : "";
        html.append("<caption style=\"caption-side:top;text-align:left;white-space:nowrap\">")
                .append(Text.html(Objects.toString(table.name(), "") + more))
                .append("</caption><thead>");
        List<List<String>> grid = grid(table.first(SHOWN_ROWS), false, Text::html);
        for (int r = 0; r < grid.size(); r++) {
            String tag = r == 0 ? "th" : "td";
            html.append("<tr>");
            for (int c = 0; c < table.columnCount(); c++) {
                html.append('<')
                        .append(tag)
                        .append(table.column(c) instanceof StringColumn ? " style=\"text-align:left\">" : ">")
                        .append(grid.get(r).get(c))
                        .append("</")
                        .append(tag)
                        .append('>');
            }
            html.append(r == 0 ? "</tr></thead><tbody>" : "</tr>");
        }
        return html.append("</tbody></table>").toString();
    }

    /**
     * The table as CSV, with all digits. Text that a spreadsheet would run as a formula gets an apostrophe in front.
     */
    public static String csv(Table table) {
        return lines(grid(table, true, Text::csv), "", ",", "\n");
    }

    /** The table as Markdown. */
    public static String markdown(Table table) {
        List<List<String>> grid = new ArrayList<>(grid(
                table,
                false,
                s -> s.replaceAll("[\\\\|*_`<>\\[\\]&$]", "\\\\$0").replaceAll("\\R", " ")));
        grid.add(
                1,
                table.columns().stream()
                        .map(c -> c instanceof StringColumn ? "---" : "---:")
                        .toList());
        return lines(grid, "| ", " | ", " |\n");
    }

    /** The table as a LaTeX tabular. Greek letters, signs and raised digits become mathematics, and need no package. */
    public static String latex(Table table) {
        List<List<String>> grid = grid(table, false, Latex::escaped);
        String alignment = table.columns().stream()
                .map(c -> c instanceof StringColumn ? "l" : "r")
                .collect(Collectors.joining());
        return "\\begin{tabular}{" + alignment + "}\n" + lines(grid.subList(0, 1), "", " & ", " \\\\\n\\hline\n")
                + lines(grid.subList(1, grid.size()), "", " & ", " \\\\\n") + "\\end{tabular}\n";
    }

    private static String lines(List<List<String>> grid, String start, String between, String end) {
        return grid.stream().map(row -> start + String.join(between, row) + end).collect(Collectors.joining());
    }

    /** Writes rows as their table. */
    public static void save(Rows rows, String file) {
        save(rows.table(), file);
    }

    /** Writes a convergence study as the table that it displays. */
    public static void save(Convergence study, String file) {
        save(study.table(), file);
    }

    /** Writes a comparison as the table that it displays. */
    public static void save(WorkPrecision comparison, String file) {
        save(comparison.table(), file);
    }

    /** Writes a table in the format of the file's extension: .csv, .md or .tex. */
    public static void save(Table table, String file) {
        Output.write(
                Path.of(file),
                switch (Output.extension(file)) {
                    case "csv" -> csv(table);
                    case "md" -> markdown(table);
                    case "tex" -> latex(table);
                    default ->
                        throw new EddyException(
                                "Cannot save a table as \"" + file + "\". End the name in .csv, .md or .tex.");
                });
    }
}
