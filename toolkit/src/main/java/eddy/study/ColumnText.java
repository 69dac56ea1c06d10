package eddy.study;

import eddy.core.internal.IntList;
import eddy.core.internal.Require;
import eddy.core.internal.Warnings;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Reads columns as people and spreadsheets save them. What can be read in two ways is refused. Tablesaw's own reader
 * would guess instead: it takes 1,234 for a thousand, 02/01/2024 for February, and a column with one slip for text.
 */
final class ColumnText {
    private static final Pattern GROUPED = Pattern.compile("[-+−]?[1-9]\\d{0,2},\\d{3}");
    /** The bytes that a number takes while the table is built, and a cell of text. */
    private static final int NUMBER_BYTES = 16, TEXT_BYTES = 150;

    /** A cell that a message may have to name. */
    private record Cell(int row, String text) {}

    /** One column's numbers, with NaN for anything else, and a count of what it holds. */
    private static final class Tally {
        final double[] values;
        int numbers;
        int words;
        boolean used;
        boolean hasPoint;
        boolean hasPlainComma;

        @Nullable
        Cell firstWord;

        @Nullable
        Cell firstComma;

        Tally(int rows) {
            values = new double[rows];
        }

        void add(int index, int row, String cell) {
            used |= !cell.isEmpty();
            values[index] = Double.NaN;
            if (ColumnLayout.isNumber(cell)) {
                numbers++;
                values[index] = Double.parseDouble(cell.replace(',', '.')
                        .replace('−', '-')
                        .replace('d', 'e')
                        .replace('D', 'e'));
                hasPoint |= cell.contains(".");
                if (!cell.contains(",")) return;
                hasPlainComma |= !GROUPED.matcher(cell).matches();
                if (firstComma == null) firstComma = new Cell(row, cell);
            } else if (!ColumnLayout.isMissing(cell) && words++ == 0) {
                firstWord = new Cell(row, cell);
            }
        }

        boolean isText() {
            return words > numbers;
        }
    }

    private final TextRows rows;
    private final ColumnLayout layout;
    private final int[] data;

    private ColumnText(String file, String text) {
        rows = new TextRows(file, text);
        layout = new ColumnLayout(rows);
        data = findData();
    }

    static Table read(String file, String text) {
        return new ColumnText(file, text).table();
    }

    private int[] findData() {
        IntList found = new IntList();
        IntList doubtful = new IntList();
        for (int row = 0; row < rows.count(); row++) {
            if (layout.counts(row)) {
                if (row >= layout.first) found.add(row);
            } else if (rows.isMarkedName(row)) {
                String rest = rows.text(row).strip().substring(1);
                if (layout.looksLikeData(TextRows.split(rest, layout.separator))) doubtful.add(row);
            }
        }
        if (doubtful.size() > 0)
            Warnings.add(rows.place(doubtful.get(0)) + " looks like a row, but its first character makes it a comment; "
                    + doubtful.size()
                    + " such lines are left out. Put a name in quotes, or a blank after a comment's mark.");
        return found.toArray();
    }

    private Table table() {
        double numbers = (double) NUMBER_BYTES * data.length * layout.width;
        Require.memory("The table in " + rows.file, numbers);
        List<Tally> tallies = new ArrayList<>();
        for (int c = 0; c < layout.width; c++) tallies.add(new Tally(data.length));
        for (int i = 0; i < data.length; i++) {
            List<String> cells = rows.cells(data[i], layout.separator);
            if (cells.size() != layout.width)
                throw rows.error(
                        data[i],
                        "it has " + cells.size() + " columns where the others have " + layout.width
                                + ". Mend it, or put # and a blank before it");
            for (int c = 0; c < layout.width; c++) tallies.get(c).add(i, data[i], cells.get(c));
        }
        List<Tally> numeric = tallies.stream().filter(t -> !t.isText()).toList();
        check(numeric);
        if (numeric.size() < layout.width)
            Require.memory("The table in " + rows.file, numbers + (double) TEXT_BYTES * data.length);
        Table table = Table.create();
        List<String> units = new ArrayList<>();
        for (int c = 0; c < layout.width; c++) {
            if (!tallies.get(c).used) continue;
            String name = layout.names.get(c).isEmpty() ? "column " + (c + 1) : layout.names.get(c);
            // Tablesaw takes n and N for one name.
            while (table.containsColumn(name)) name += "′";
            table.addColumns(tallies.get(c).isText() ? text(name, c) : Tables.numbers(name, tallies.get(c).values));
            if (!layout.units.isEmpty() && !layout.units.get(c).isEmpty())
                units.add(name + " in " + layout.units.get(c));
        }
        return table.setName(rows.file + (units.isEmpty() ? "" : " (" + String.join(", ", units) + ")"));
    }

    private void check(List<Tally> numeric) {
        boolean decimalComma =
                numeric.stream().noneMatch(t -> t.hasPoint) && numeric.stream().anyMatch(t -> t.hasPlainComma);
        for (Tally tally : numeric) {
            if (tally.firstComma != null && !decimalComma)
                throw rows.error(
                        tally.firstComma.row,
                        "the comma in " + tally.firstComma.text
                                + " may be a decimal mark or separate thousands. Write all numbers with a decimal point and no separators");
            if (tally.firstWord != null)
                throw rows.error(
                        tally.firstWord.row,
                        "\"" + tally.firstWord.text
                                + "\" is not a number. Write it without units or separators, or put # and a blank before the line");
        }
    }

    /** Dates, or dates with times, if all are written as ISO 8601 has them; else the text as it stands. */
    private Column<?> text(String name, int column) {
        StringColumn text = StringColumn.create(name);
        for (int row : data) text.append(rows.cells(row, layout.separator).get(column));
        try {
            return text.asList().stream().anyMatch(cell -> cell.contains(":"))
                    ? parsed(text, DateTimeColumn.create(name), cell -> LocalDateTime.parse(cell.replace(' ', 'T')))
                    : parsed(text, DateColumn.create(name), LocalDate::parse);
        } catch (DateTimeParseException other) {
            return text;
        }
    }

    private static <T> Column<T> parsed(StringColumn text, Column<T> into, Function<String, T> parser) {
        for (String cell : text) {
            if (ColumnLayout.isMissing(cell)) into.appendMissing();
            else into.append(parser.apply(cell));
        }
        return into;
    }
}
