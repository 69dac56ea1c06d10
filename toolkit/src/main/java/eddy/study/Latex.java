package eddy.study;

import eddy.core.internal.Symbols;
import java.text.Normalizer;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text that plain LaTeX sets as it reads, with no package for Greek letters and signs. */
final class Latex {
    private static final Map<String, String> SPECIAL = Map.ofEntries(
            Map.entry("\\", "\\textbackslash{}"),
            Map.entry("^", "\\textasciicircum{}"),
            Map.entry("~", "\\textasciitilde{}"),
            Map.entry("<", "\\textless{}"),
            Map.entry(">", "\\textgreater{}"),
            Map.entry("|", "\\textbar{}"),
            // At the start of a row, these two would belong to the line break before them.
            Map.entry("[", "{[}"),
            Map.entry("*", "{*}"),
            Map.entry("′", "$'$"),
            Map.entry("″", "$''$"),
            Map.entry("−", "$-$"),
            Map.entry("°", "$^\\circ$"),
            Map.entry("\n", " "));

    /** The Greek letters that look like Latin ones, and so have no name. */
    private static final String GREEK = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο";

    private static final String LATIN = "ABEZHIKMNOPTXo";
    private static final Pattern PIECE = Pattern.compile("(?s)(?<up>[⁰¹²³⁴-ⁿⁱᵀ]+)|(?<down>[₀-ₜᵢᵣᵤᵥⱼ]+)|.");

    private Latex() {}

    static String escaped(String text) {
        return PIECE.matcher(text)
                .replaceAll(piece -> Matcher.quoteReplacement(
                        piece.group(1) != null || piece.group(2) != null
                                ? script(piece.group(1) != null, piece.group())
                                : character(piece.group())));
    }

    private static String script(boolean raised, String text) {
        String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).replace('−', '-');
        return "$" + (raised ? "^" : "_") + "{" + plain + "}$";
    }

    private static String character(String c) {
        if ("&%$#_{}".contains(c)) return "\\" + c;
        if (GREEK.contains(c)) return String.valueOf(LATIN.charAt(GREEK.indexOf(c)));
        return Symbols.name(c).map(name -> "$\\" + name + "$").orElse(SPECIAL.getOrDefault(c, c));
    }
}
