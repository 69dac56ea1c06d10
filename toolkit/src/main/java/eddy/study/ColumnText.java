package eddy.study;

import eddy.core.EddyException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** Reads columns of numbers as people and spreadsheets save them. What can be read in two ways is refused. */
final class ColumnText {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eEdD][-+]?\\d+)?");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
    private static final Set<String> MISSING = Set.of("", "nan", "na", "n/a", "#n/a", "-", "null");
    private static final String BLANKS = " ";

    private record Line(int number, String text) {
        boolean isComment() {
            return text.matches("\\s*(#|%|!|//).*")
                    && !text.matches("\\s*#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\\?|NULL!).*");
        }
    }

    private final String file;
    private final List<Line> lines = new ArrayList<>();
    private String separator = BLANKS;

    private ColumnText(String file, String text) {
        this.file = file;
        int number = 0;
        for (String line : text.replace('−', '-')
                .replace('\u00A0', ' ')
                .replace("\u001A", "")
                .lines()
                .toList()) {
            number++;
            if (!line.matches("[\\s,;|\"]*")) lines.add(new Line(number, line));
        }
    }

    static Table read(String file, String text) {
        return new ColumnText(file, text).table();
    }

    private EddyException error(Line line, String problem) {
        return new EddyException(file + ", line " + line.number + ": " + problem + ".");
    }

    private static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    private static List<String> split(String text, String separator) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (char c : (text + separator).toCharArray()) {
            if (c == '"') {
                quoted = !quoted;
            } else if (quoted || !(separator.equals(BLANKS) ? Character.isWhitespace(c) : c == separator.charAt(0))) {
                cell.append(c);
            } else {
                if (!separator.equals(BLANKS) || !cell.isEmpty())
                    cells.add(cell.toString().strip());
                cell.setLength(0);
            }
        }
        return cells;
    }

    private static long numbers(List<String> cells) {
        return cells.stream().filter(ColumnText::isNumber).count();
    }

    private static boolean isData(List<String> cells) {
        return numbers(cells) > 0
                && 2 * numbers(cells)
                        >= cells.stream()
                                .filter(c -> !MISSING.contains(c.toLowerCase(Locale.ROOT)))
                                .count();
    }

    /** The first separator that splits the most lines into several numbers. */
    private void chooseSeparator(List<Line> body) {
        long most = 0;
        for (String candidate : List.of(";", "\t", "|", BLANKS, ",")) {
            long fitting = body.stream()
                    .limit(1000)
                    .map(l -> split(l.text, candidate))
                    .filter(c -> c.size() > 1 && isData(c) && c.stream().noneMatch(s -> s.endsWith(",")))
                    .count();
            if (fitting > most) {
                most = fitting;
                separator = candidate;
            }
        }
    }

    private Table table() {
        List<Line> body = lines.stream().filter(l -> !l.isComment()).toList();
        chooseSeparator(body);
        int width = body.stream()
                .map(l -> split(l.text, separator))
                .filter(ColumnText::isData)
                .collect(Collectors.groupingBy(List::size, TreeMap::new, Collectors.counting()))
                .descendingMap()
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElseThrow(() -> new EddyException(file + " holds no rows of numbers."));
        List<Line> sized = body.stream()
                .filter(l -> isData(split(l.text, separator))
                        && (split(l.text, separator).size() == width || numbers(split(l.text, separator)) > 1))
                .toList();
        Line first = firstRow(body, sized, width);
        List<Line> data = body.subList(body.indexOf(first), body.size());
        List<List<String>> rows =
                data.stream().map(l -> split(l.text, separator)).toList();
        for (int r = 0; r < rows.size(); r++) {
            if (rows.get(r).size() != width)
                throw error(
                        data.get(r),
                        "it has " + rows.get(r).size() + " columns where the others have " + width
                                + ". Mend it, or put # before it");
        }
        checkDecimalMark(data, rows);
        List<String> header = header(first, width);
        int[] used = IntStream.range(0, width)
                .filter(c -> rows.stream().anyMatch(row -> !row.get(c).isEmpty()))
                .toArray();
        Tables.Rows table = Tables.rows(
                file,
                Arrays.stream(used)
                        .mapToObj(c -> header.get(c).isEmpty() ? "column " + (c + 1) : header.get(c))
                        .toArray(String[]::new));
        boolean[] numeric = new boolean[width];
        for (List<String> row : rows)
            for (int c : used) numeric[c] |= row.get(c).matches("[-+.,]?\\d.*");
        for (int r = 0; r < rows.size(); r++) {
            Line line = data.get(r);
            List<String> row = rows.get(r);
            table.add(Arrays.stream(used)
                    .mapToObj(c -> numeric[c] ? (Object) number(line, row.get(c)) : row.get(c))
                    .toArray());
        }
        return table.table();
    }

    /** A title or a header may hold numbers too; it starts with a word where the rows do not, and no header is above it. */
    private Line firstRow(List<Line> body, List<Line> withNumbers, int width) {
        if (!isNumber(
                split(withNumbers.get(withNumbers.size() - 1).text, separator).get(0))) return withNumbers.get(0);
        for (Line line : withNumbers) {
            List<String> cells = split(line.text, separator);
            int index = body.indexOf(line);
            boolean underHeader = index > 0
                    && cells.size() == width
                    && split(body.get(index - 1).text, separator).size() == width;
            if (underHeader
                    || isNumber(cells.get(0))
                    || MISSING.contains(cells.get(0).toLowerCase(Locale.ROOT))) return line;
        }
        return withNumbers.get(0);
    }

    /** The last line before the data, a comment too, that has a name for each column. */
    private List<String> header(Line first, int width) {
        for (int i = lines.indexOf(first) - 1; i >= 0; i--) {
            List<String> names =
                    new ArrayList<>(split(lines.get(i).text.replaceFirst("^\\s*(#+|%|!|//)", ""), separator));
            if (separator.equals(BLANKS) && names.size() != width)
                names = new ArrayList<>(List.of(
                        lines.get(i).text.replaceFirst("^\\s*[#%!]", "").strip().split("\\s{2,}|\t", -1)));
            if (names.size() == width - 1
                    && split(first.text, separator).get(width - 1).isEmpty()) names.add("");
            if (names.size() == width && names.stream().anyMatch(n -> n.matches(".*\\p{L}.*"))) return names;
            if (separator.equals(",")
                    && !lines.get(i).isComment()
                    && names.size() < width
                    && i == lines.indexOf(first) - 1
                    && first.text.matches("[-+\\d,\\s]*")
                    && names.size() * 2 >= width) {
                throw error(
                        first,
                        "it has more columns than the header, so its commas may be decimal ones. Use points, or semicolons between the columns");
            }
        }
        return Collections.nCopies(width, "");
    }

    private void checkDecimalMark(List<Line> data, List<List<String>> rows) {
        List<String> withComma = rows.stream()
                .flatMap(List::stream)
                .filter(c -> isNumber(c) && c.contains(","))
                .toList();
        if (withComma.isEmpty()) return;
        Line line = data.stream()
                .filter(l -> l.text.contains(withComma.get(0)))
                .findFirst()
                .orElseThrow();
        if (rows.stream().flatMap(List::stream).anyMatch(c -> isNumber(c) && c.contains("."))
                || withComma.stream().allMatch(c -> GROUPED.matcher(c).matches())) {
            throw error(
                    line,
                    "the comma in " + withComma.get(0)
                            + " may be a decimal mark or separate thousands. Write all numbers with a decimal point and no separators");
        }
    }

    private double number(Line line, String cell) {
        if (MISSING.contains(cell.toLowerCase(Locale.ROOT))) return Double.NaN;
        if (!isNumber(cell))
            throw error(
                    line,
                    "\"" + cell + "\" is not a number. Write it without units or separators, or put # before the line");
        return Double.parseDouble(cell.replace(',', '.').replaceAll("[dD]", "e"));
    }
}
