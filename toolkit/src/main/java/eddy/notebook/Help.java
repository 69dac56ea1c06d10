package eddy.notebook;

import eddy.core.internal.Internal;
import eddy.core.internal.Text;
import eddy.notebook.internal.ApiIndex;
import eddy.notebook.internal.ApiIndex.Entry;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A page of the toolkit's Javadoc, which shows itself in a notebook. */
public final class Help {
    private static final int MOST_MATCHES = 40;

    private final String title;
    private final String text;
    private final List<Entry> entries;

    private Help(String title, String text, List<Entry> entries) {
        this.title = title;
        this.text = text;
        this.entries = entries;
    }

    /** How to ask for help, and the toolkit's packages. */
    public static Help help() {
        return new Help(
                "Eddy",
                "help(Flow.class) and help(anObject) list what a class can do, help(\"drag\") searches for a word, and"
                        + " help(\"eddy.mesh\") lists a package. Shift-Tab on a name shows its documentation.",
                ApiIndex.packages());
    }

    /**
     * What a class or an object can do, or for a text the classes and methods whose documentation has all of its words.
     */
    public static Help help(@Nullable Object subject) {
        if (subject == null) return help();
        if (subject instanceof String words) return search(words.strip());
        Class<?> type = ApiIndex.publicType(subject instanceof Class<?> given ? given : subject.getClass());
        return new Help(
                type.getSimpleName(),
                ApiIndex.description(type).map(Entry::text).orElse(""),
                ApiIndex.members(type));
    }

    private static Help search(String words) {
        if (words.isEmpty()) return help();
        List<Entry> classes = ApiIndex.classesIn(words);
        if (!classes.isEmpty()) return new Help(words, "", classes);
        return ApiIndex.type(words).map(Help::help).orElseGet(() -> {
            List<Entry> found = ApiIndex.search(words);
            String count = found.isEmpty()
                    ? "Nothing in the documentation has these words. Try another, or help() for the packages."
                    : found.size() > MOST_MATCHES
                            ? "The first " + MOST_MATCHES + " of " + found.size() + " matches. Add a word for fewer."
                            : "";
            return new Help(
                    '"' + words + '"', count, found.stream().limit(MOST_MATCHES).toList());
        });
    }

    /** The page as HTML. */
    @Internal
    public String html() {
        String cell = "<td style=\"text-align:left;vertical-align:top\">";
        return "<div class=\"tex2jax_ignore mathjax_ignore\"><p><b>" + Text.html(title) + "</b> " + Text.html(text)
                + "</p><table>"
                + entries.stream()
                        .map(entry -> "<tr>" + cell + "<code>" + Text.html(entry.signature()) + "</code></td>" + cell
                                + Text.html(entry.text()) + "</td></tr>")
                        .collect(Collectors.joining())
                + "</table></div>";
    }

    @Override
    public String toString() {
        return (title + "\n" + text).strip()
                + entries.stream().map(entry -> "\n\n" + entry).collect(Collectors.joining());
    }
}
