package eddy.core.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Numbers and names as messages, tables and pages show them, whatever the locale. */
public final class Text {
    private Text() {}

    /** A number with up to six digits. */
    public static String number(double value) {
        return number(value, 6);
    }

    /** A number with up to so many digits, with an exponent only if it is small or large. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) return Double.toString(value);
        if (value == Math.rint(value) && Math.abs(value) < 1e9) return Long.toString((long) value);
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent >= -3 && exponent < 7) return rounded.toPlainString();
        return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }

    /** {@link String#format} with a decimal point in every locale. */
    @SuppressWarnings("AnnotateFormatMethod")
    public static String format(String pattern, Object... arguments) {
        return String.format(Locale.ROOT, pattern, arguments);
    }

    /** Text that stays text inside HTML or XML. */
    public static String html(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** Text as a cell of CSV. What a spreadsheet would run as a formula gets an apostrophe in front. */
    public static String csv(String text) {
        boolean runs = text.matches("(?s)[-=+@\t\r].*") && !text.matches("[-+]?[0-9.]+([eE][-+]?[0-9]+)?");
        String inert = runs ? "'" + text : text;
        return inert.matches("(?s).*[,\"\n\r].*") ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }

    /** Names in quotes, with commas between them. */
    public static String names(Collection<String> names) {
        return names.isEmpty() ? "none" : names.stream().map(n -> '"' + n + '"').collect(Collectors.joining(", "));
    }
}
