package eddy.notebook.internal;

import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lets Stop end a cell's loops on Java 20 and later, which cannot stop a thread from outside: each pass reads a
 * flag.
 */
public final class LoopGuards {
    /** Set while a cell is being stopped. Public, since the cells' code reads it. */
    @SuppressWarnings("NonFinalStaticField")
    public static volatile boolean stopping;

    /** It ends in "else", so that it and the loop's body are one statement, with or without braces. */
    static final String GUARD = " if (eddy.notebook.internal.LoopGuards.stopping) throw new java.lang.Error(); else ";

    private static final Pattern LOOP = Pattern.compile("(?<![\\p{L}\\w$])(?:do(?![\\p{L}\\w$])|(for|while)\\s*\\()");

    private LoopGuards() {}

    /** The source with a guard at the start of each loop's body. Lines keep their numbers. */
    static String guarded(String source) {
        CellText text = new CellText(source);
        TreeSet<Integer> bodies = new TreeSet<>();
        int openDos = 0;
        for (Matcher loop = LOOP.matcher(text.code()); loop.find(); ) {
            int body = loop.group(1) == null ? loop.end() : text.closing(loop.end() - 1) + 1;
            if (body > source.length()) continue;
            String rest = text.code().substring(body).stripLeading();
            if (loop.group(1) == null) openDos++;
            if ("while".equals(loop.group(1)) && openDos > 0 && (rest.isEmpty() || rest.startsWith(";"))) openDos--;
            else bodies.add(body);
        }
        StringBuilder result = new StringBuilder(source);
        for (int body : bodies.descendingSet()) result.insert(body, GUARD);
        return result.toString();
    }
}
