package eddy.notebook.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;

/**
 * Java source as typed, and as {@code code}: the same with blanks for its comments and for what stands between
 * quotes.
 */
record CellText(String text, String code) {
    private static final String OPENING = "([{";
    private static final String CLOSING = ")]}";

    /** A mistake at a place in the text. */
    record Mistake(int at, String message) {}

    CellText(String text) {
        this(text, blanked(text));
    }

    private static String blanked(String text) {
        char[] code = text.toCharArray();
        for (int at = 0; at < code.length; ) {
            int end = at + 1;
            if (text.startsWith("//", at) || text.startsWith("/*", at)) {
                String closing = code[at + 1] == '/' ? "\n" : "*/";
                int found = text.indexOf(closing, at + 2);
                end = found < 0 ? code.length : found + closing.length();
                Arrays.fill(code, at, end, ' ');
            } else if (code[at] == '"' || code[at] == '\'') {
                String quote = text.startsWith("\"\"\"", at) ? "\"\"\"" : text.substring(at, end);
                end = endOfLiteral(text, at + quote.length(), quote);
                Arrays.fill(code, at + 1, end, ' ');
            }
            at = end;
        }
        return new String(code);
    }

    private static int endOfLiteral(String text, int from, String quote) {
        for (int at = from; at < text.length(); at++) {
            if (text.startsWith(quote, at)) return at + quote.length();
            if (text.charAt(at) == '\n' && quote.length() == 1) return at;
            if (text.charAt(at) == '\\') at++;
        }
        return text.length();
    }

    /** The first quote or bracket that lacks its partner. */
    Optional<Mistake> unpaired() {
        Deque<Integer> open = new ArrayDeque<>();
        for (int at = 0; at < code.length(); at++) {
            char c = code.charAt(at);
            if (c == '"' && !text.startsWith("\"\"\"", at)) {
                int end = endOfLiteral(text, at + 1, "\"");
                if (end == at + 1 || text.charAt(end - 1) != '"')
                    return Optional.of(new Mistake(at, "This quote is never closed."));
            }
            if (OPENING.indexOf(c) >= 0) open.push(at);
            if (CLOSING.indexOf(c) < 0) continue;
            char partner = OPENING.charAt(CLOSING.indexOf(c));
            if (open.stream().noneMatch(place -> code.charAt(place) == partner))
                return Optional.of(new Mistake(at, "This " + c + " has no " + partner + " before it."));
            int last = open.pop();
            if (code.charAt(last) != partner) return Optional.of(unclosed(last));
        }
        return open.isEmpty() ? Optional.empty() : Optional.of(unclosed(open.pop()));
    }

    private Mistake unclosed(int at) {
        char c = code.charAt(at);
        return new Mistake(at, "This " + c + " is never closed. Add a " + CLOSING.charAt(OPENING.indexOf(c)) + ".");
    }

    /** The partner of an opening bracket, or the end of the text. */
    int closing(int bracket) {
        int depth = 0;
        for (int at = bracket; at < code.length(); at++) {
            if (OPENING.indexOf(code.charAt(at)) >= 0) depth++;
            if (CLOSING.indexOf(code.charAt(at)) >= 0 && --depth == 0) return at;
        }
        return code.length();
    }

    /** The code with blanks inside its brackets. */
    String outermost() {
        char[] outer = code.toCharArray();
        for (int at = 0; at < outer.length; at++) {
            if (OPENING.indexOf(outer[at]) >= 0) Arrays.fill(outer, at + 1, closing(at), ' ');
        }
        return new String(outer);
    }

    /** The innermost round bracket that is open at a place, or -1. */
    int openCall(int place) {
        int at = code.lastIndexOf('(', place - 1);
        while (at >= 0 && closing(at) < place) at = code.lastIndexOf('(', at - 1);
        return at;
    }

    int endOfName(int place) {
        int end = place;
        while (end < code.length() && Character.isJavaIdentifierPart(code.charAt(end))) end++;
        return end;
    }

    String nameBefore(int end) {
        int start = end;
        while (start > 0 && Character.isJavaIdentifierPart(code.charAt(start - 1))) start--;
        return code.substring(start, end);
    }

    /** The number of a place's line, from 1. */
    int lineOf(int place) {
        return 1 + (int) text.chars().limit(place).filter(c -> c == '\n').count();
    }

    String line(int number) {
        return text.lines().skip(Math.max(0, number - 1)).findFirst().orElse("");
    }

    /** A place's line, with a mark under the place. */
    String pointAt(int place) {
        int at = Math.max(0, Math.min(place, text.length()));
        String before = text.substring(text.lastIndexOf('\n', at - 1) + 1, at);
        return "    " + line(lineOf(at)) + "\n    " + before.replaceAll("[^\t]", " ") + "^";
    }
}
