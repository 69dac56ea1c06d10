package eddy.notebook.internal;

import eddy.notebook.internal.ApiIndex.Entry;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.JShell;
import jdk.jshell.SourceCodeAnalysis.Documentation;

/** Answers Shift-Tab with the toolkit's Javadoc. JShell says whose method it is, where it can. */
final class Inspector {
    private Inspector() {}

    /** The text for the name at the cursor, or else for the call that the cursor is in. */
    static Optional<String> explain(JShell shell, String code, int cursor) {
        CellText cell = new CellText(code);
        // Jupyter counts code points.
        int at = code.offsetByCodePoints(0, Math.max(0, Math.min(cursor, code.codePointCount(0, code.length()))));
        return name(shell, cell, cell.endOfName(at)).or(() -> {
            int bracket = cell.openCall(at);
            return bracket < 0
                    ? Optional.empty()
                    : name(
                            shell,
                            cell,
                            cell.code().substring(0, bracket).stripTrailing().length());
        });
    }

    private static Optional<String> name(JShell shell, CellText cell, int end) {
        String name = cell.nameBefore(end);
        if (name.isEmpty() || Character.isDigit(name.charAt(0))) return Optional.empty();
        Optional<Class<?>> type = Character.isUpperCase(name.charAt(0)) ? ApiIndex.type(name) : Optional.empty();
        if (type.isPresent())
            return Optional.of(eddy.notebook.Help.help(type.get()).toString());
        String call = cell.text().substring(0, end) + "(";
        List<String> signatures = shell.sourceCodeAnalysis().documentation(call, call.length(), false).stream()
                .map(Documentation::signature)
                .toList();
        boolean called = cell.code().substring(end).stripLeading().startsWith("(")
                || cell.code().substring(0, end - name.length()).stripTrailing().endsWith(".");
        if (signatures.isEmpty() && !called) return Optional.empty();
        // In a cell that has not run, JShell knows no variable's type; then all methods of the name are shown.
        List<Entry> entries = signatures.isEmpty()
                ? ApiIndex.named(name)
                : signatures.stream()
                        .flatMap(signature -> members(signature, name).stream())
                        .distinct()
                        .toList();
        String text = entries.isEmpty()
                ? String.join("\n", signatures)
                : entries.stream().map(Entry::toString).collect(Collectors.joining("\n\n"));
        return text.isEmpty() ? Optional.empty() : Optional.of(text);
    }

    /** The entries for a signature such as "S Run&lt;P,S&gt;.until(double arg0)". */
    private static List<Entry> members(String signature, String name) {
        Matcher owner = Pattern.compile(".*(?:^|[ .])(\\w+)(<[^(]*>)?\\." + Pattern.quote(name) + "\\(")
                .matcher(signature);
        if (!owner.find()) return List.of();
        return ApiIndex.type(owner.group(1))
                .map(ApiIndex::members)
                .orElseGet(() -> ApiIndex.named(name).stream()
                        .filter(e -> e.owner().equals(owner.group(1)))
                        .toList())
                .stream()
                .filter(e -> e.name().equals(name))
                .toList();
    }
}
