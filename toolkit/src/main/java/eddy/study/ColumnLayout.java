package eddy.study;

import static eddy.study.TextRows.BLANKS;

import eddy.core.EddyException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tells from the start of a text what separates its columns, where its rows begin, and what names and units stand above
 * them.
 */
final class ColumnLayout {
    private static final int SAMPLED_ROWS = 1000;
    private static final Pattern NUMBER = Pattern.compile("[-+−]?(\\d+[.,]?\\d*|[.,]\\d+)([eEdD][-+−]?\\d+)?");
    private static final Pattern DATE_OR_TIME =
            Pattern.compile("(\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}[ T]?)?(\\d\\d?:\\d\\d[\\d:.+Z-]*)?");
    private static final Set<String> MISSING = Set.of("", "nan", "na", "n/a", "#n/a", "-", "null");
    private static final String UNIT_SYMBOL =
            "([kMmcµμun]?(m|s|g|l|L|N|W|J|K|V|A|Pa|Hz|bar|mol|rad)|h|min|sec|deg|degC|°[CF]?|%|rpm|ft|in|psi|ppm)";
    /** Anything in brackets, or symbols with powers. */
    private static final Pattern UNIT = Pattern.compile(
            "[\\[(].*[\\])]|-|(1/)?" + UNIT_SYMBOL + "([/*·. ^()\\d²³⁻¹-]+" + UNIT_SYMBOL + "){0,5}[\\^\\d²³⁻¹)-]*");

    private final TextRows rows;
    final char separator;
    final int width;
    /** The first row of data. */
    final int first;

    final List<String> names;
    /** Empty if the file has no row of units. */
    final List<String> units;
    /** Whether a column holds mostly numbers, dates or times. */
    private final boolean[] valued;

    ColumnLayout(TextRows rows) {
        this.rows = rows;
        int[] sample = sample(false);
        // Every row may begin like a comment: #1, #2 and so on.
        if (sample.length == 0) sample = sample(true);
        separator = chooseSeparator(sample);
        width = usualWidth(sample, separator);
        if (width == 0) throw new EddyException(rows.file + " holds no rows of numbers.");
        valued = findValued(sample);
        first = findFirst();
        int header = findHeader(first - 1);
        boolean hasUnits = header > 0 && areUnits(header);
        names = header < 0 ? Collections.nCopies(width, "") : headings(hasUnits ? header - 1 : header);
        units = hasUnits ? headings(header) : List.of();
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    static boolean isMissing(String cell) {
        return cell.length() < 5 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    private static boolean isValue(String cell) {
        return isNumber(cell) || (!cell.isEmpty() && DATE_OR_TIME.matcher(cell).matches());
    }

    /** The first rows that are no comments, if one of them has a digit. */
    private int[] sample(boolean withMarkedNames) {
        int[] sample = IntStream.range(0, rows.count())
                .filter(r -> !rows.isComment(r) || (withMarkedNames && rows.isMarkedName(r)))
                .limit(SAMPLED_ROWS)
                .toArray();
        return IntStream.of(sample).anyMatch(r -> rows.text(r).chars().anyMatch(Character::isDigit))
                ? sample
                : new int[0];
    }

    /** The commonest number of cells in the rows that hold a value; of two, the larger. */
    private int usualWidth(int[] sample, char candidate) {
        return IntStream.of(sample)
                .mapToObj(r -> rows.cells(r, candidate))
                .filter(cells -> cells.stream().anyMatch(ColumnLayout::isValue))
                .collect(Collectors.groupingBy(List::size, TreeMap::new, Collectors.counting()))
                .descendingMap()
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /**
     * The first separator that cuts the most rows into the same number of cells, and leaves no comma that separates.
     */
    private char chooseSeparator(int[] sample) {
        char best = BLANKS;
        long most = 0;
        for (char candidate : new char[] {';', '\t', '|', BLANKS, ','}) {
            int usual = usualWidth(sample, candidate);
            List<List<String>> fitting = IntStream.of(sample)
                    .mapToObj(r -> rows.cells(r, candidate))
                    .filter(cells -> usual > 1 && cells.size() == usual)
                    .filter(cells -> cells.stream()
                            .noneMatch(c -> candidate == BLANKS
                                    ? c.contains(",") && (c.endsWith(",") || !isNumber(c))
                                    : c.endsWith(",")))
                    .toList();
            // A row with a value counts twice as much as a header, which only settles a tie.
            long score = fitting.size()
                    + fitting.stream()
                            .filter(cells -> cells.stream().anyMatch(ColumnLayout::isValue))
                            .count();
            if (score > most) {
                most = score;
                best = candidate;
            }
        }
        return best;
    }

    private boolean[] findValued(int[] sample) {
        int[] lead = new int[width];
        boolean[] any = new boolean[width];
        List<List<String>> full = IntStream.of(sample)
                .mapToObj(r -> rows.cells(r, separator))
                .filter(cells -> cells.size() == width && cells.stream().anyMatch(ColumnLayout::isValue))
                .toList();
        for (List<String> cells : full) {
            for (int c = 0; c < width; c++) {
                any[c] |= isValue(cells.get(c));
                lead[c] += isValue(cells.get(c)) ? 1 : isMissing(cells.get(c)) ? 0 : -1;
            }
        }
        // A header may have numbers for names, so a value in the first row alone does not count.
        for (int c = 0; c < width; c++) {
            int column = c;
            any[c] &= lead[c] >= 0
                    && (full.size() == 1
                            || full.stream().skip(1).anyMatch(r -> isValue(r.get(column)) || isMissing(r.get(column))));
        }
        return any;
    }

    private long countValued(List<String> cells, Predicate<String> test) {
        return IntStream.range(0, width)
                .filter(c -> valued[c] && test.test(cells.get(c)))
                .count();
    }

    /** Whether it has a value where the others have, and no word. */
    boolean looksLikeData(List<String> cells) {
        return cells.size() == width
                && countValued(cells, ColumnLayout::isValue) > 0
                && countValued(cells, c -> !isValue(c) && !isMissing(c)) == 0;
    }

    /**
     * Whether a row is no comment. One that starts with a mark is a row if the first column holds names and the rest
     * fits.
     */
    boolean counts(int row) {
        return !rows.isComment(row)
                || (!valued[0] && rows.isMarkedName(row) && looksLikeData(rows.cells(row, separator)));
    }

    /**
     * The first row that looks like data, or an earlier one that stands under a header or has several numbers and
     * nothing else.
     */
    private int findFirst() {
        int[] counted = IntStream.range(0, rows.count())
                .filter(this::counts)
                .limit(SAMPLED_ROWS)
                .toArray();
        int found = 0;
        while (found < counted.length - 1 && !looksLikeData(rows.cells(counted[found], separator))) found++;
        for (int k = found - 1; k >= 0; k--) {
            List<String> cells = rows.cells(counted[k], separator);
            long values = cells.stream().filter(ColumnLayout::isValue).count();
            boolean lacksValues = cells.size() == width
                    && countValued(cells, c -> !isMissing(c)) == 0
                    && !cells.stream().allMatch(c -> c.isEmpty() || c.equals("-"));
            boolean underHeader = IntStream.range(0, k)
                            .anyMatch(j -> rows.cells(counted[j], separator).size() == width)
                    && (separator != BLANKS || cells.size() == width);
            boolean bare =
                    cells.stream().allMatch(c -> isValue(c) || isMissing(c)) && (values > 1 || cells.size() == width);
            if (!(underHeader && (values > 0 || lacksValues))
                    && !(bare && !cells.get(0).equals("-"))) break;
            found = k;
        }
        return counted[found];
    }

    /** A row's cells as names; those of a comment too, and with blanks also names of several words. */
    private List<String> headings(int row) {
        String line = rows.text(row).replaceFirst("^\\s*(#+|%|!|//)", "");
        List<String> cells = new ArrayList<>(TextRows.split(line, separator));
        if (separator == BLANKS && cells.size() != width)
            cells = new ArrayList<>(List.of(line.strip().split("\\s{2,}|\t", -1)));
        if (cells.size() == width - 1 && rows.text(first).strip().endsWith(String.valueOf(separator))) cells.add("");
        return cells;
    }

    /** The last row up to this one that has a name for each column, or -1. */
    private int findHeader(int last) {
        for (int row = last; row >= 0; row--) {
            List<String> cells = headings(row);
            if (cells.size() == width
                    && (cells.stream().anyMatch(n -> n.matches("(?s).*\\p{L}.*")) || (row > 0 && areUnits(row))))
                return row;
            if (separator == ','
                    && row == last
                    && !rows.isComment(row)
                    && cells.size() < width
                    && cells.size() * 2 >= width
                    && rows.text(first).matches("[-+\\d,\\s]*"))
                throw rows.error(
                        first,
                        "it has more columns than the header, so its commas may be decimal ones. Use points, or semicolons between the columns");
        }
        return -1;
    }

    /**
     * Whether a row holds the units of the names above it. Any title has blanks, so with those it takes more to tell.
     */
    private boolean areUnits(int row) {
        List<String> cells = headings(row), above = headings(row - 1);
        if (above.size() != width || countValued(above, String::isEmpty) > 0) return false;
        long units =
                countValued(cells, c -> UNIT.matcher(c).matches() && !(separator == BLANKS && c.matches("[^msK%°-]")));
        long given = countValued(cells, c -> !c.isEmpty());
        return units > 0 && units * (separator == BLANKS ? 1 : 2) >= given;
    }
}
