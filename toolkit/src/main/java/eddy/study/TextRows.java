package eddy.study;

import eddy.core.EddyException;
import eddy.core.internal.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The rows of a text that are not empty, kept as places in it. A row is a line, or several if a quoted cell holds line
 * breaks.
 */
final class TextRows {
    static final char BLANKS = ' ';

    private static final Pattern COMMENT =
            Pattern.compile("\\s*(#(?!N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\\?|NULL!)|%|!|//)");
    private static final String SEPARATORS = ",;|\t ";

    final String file;
    private final String text;
    private final IntList starts = new IntList();
    private final IntList ends = new IntList();

    TextRows(String file, String content) {
        this.file = file;
        text = content.replace('\u00A0', ' ').replace("\u001A", "");
        for (int start = 0, end; start < text.length(); start = end + 1) {
            boolean comment = COMMENT.matcher(text)
                    .region(start, Math.min(text.length(), start + 1))
                    .lookingAt();
            boolean empty = true;
            for (end = start; end < text.length() && !isBreak(text.charAt(end)); end++) {
                char c = text.charAt(end);
                boolean opens = c == '"' && !comment && (end == start || SEPARATORS.indexOf(text.charAt(end - 1)) >= 0);
                int last = opens ? closingQuote(text, end) : end;
                empty &= last <= end + 1 && (c == '"' || SEPARATORS.indexOf(c) >= 0);
                end = last;
            }
            if (empty) continue;
            starts.add(start);
            ends.add(end);
        }
    }

    private static boolean isBreak(char c) {
        return c == '\n' || c == '\r';
    }

    /**
     * The quote that ends the cell that this one opens; this one itself if it is a stray. Two in a row stand for one.
     */
    private static int closingQuote(String text, int opening) {
        int at = text.indexOf('"', opening + 1);
        while (at >= 0 && text.startsWith("\"\"", at)) at = text.indexOf('"', at + 2);
        boolean endsCell = at >= 0
                && (at + 1 == text.length()
                        || isBreak(text.charAt(at + 1))
                        || SEPARATORS.indexOf(text.charAt(at + 1)) >= 0);
        return endsCell ? at : opening;
    }

    int count() {
        return starts.size();
    }

    String text(int row) {
        return text.substring(starts.get(row), ends.get(row));
    }

    boolean isComment(int row) {
        return COMMENT.matcher(text).region(starts.get(row), ends.get(row)).lookingAt();
    }

    /** Whether a comment's mark may be the first character of a name, as in #1. */
    boolean isMarkedName(int row) {
        return isComment(row) && text(row).matches("(?s)\\s*[#%!][^\\s#].*");
    }

    List<String> cells(int row, char separator) {
        return split(text(row), separator);
    }

    static List<String> split(String line, char separator) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i <= line.length(); i++) {
            char c = i < line.length() ? line.charAt(i) : separator;
            int closing = c == '"' && cell.toString().isBlank() ? closingQuote(line, i) : i;
            if (closing > i) {
                cell.append(line.substring(i + 1, closing).replace("\"\"", "\""));
                quoted = true;
                i = closing;
            } else if (separator == BLANKS ? !Character.isWhitespace(c) : c != separator) {
                cell.append(c);
            } else {
                if (separator != BLANKS || quoted || !cell.isEmpty())
                    cells.add(cell.toString().strip());
                cell.setLength(0);
                quoted = false;
            }
        }
        return cells;
    }

    /** The file and the line on which a row starts. */
    String place(int row) {
        int line = 1;
        for (int i = 0; i < starts.get(row); i++)
            if (text.charAt(i) == '\n' || (text.charAt(i) == '\r' && text.charAt(i + 1) != '\n')) line++;
        return file + ", line " + line;
    }

    EddyException error(int row, String problem) {
        return new EddyException(place(row) + ": " + problem + ".");
    }
}
