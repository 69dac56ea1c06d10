package eddy.notebook.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.ExpressionSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.Snippet.SubKind;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;

/**
 * Keeps a notebook's variables when cells are run again. JShell holds each in a static field of a class of its own.
 * It makes a new class for a second declaration and for all that depends on it, and those start from null or 0.
 */
final class Variables {
    private static final Pattern DECLARED = Pattern.compile("[\\w>\\]]\\s+([\\p{L}_$][\\p{L}\\w$]*)[\\s\\[\\]]*=(?!=)");

    private final JShell shell;
    private final ClassLoader loader;
    private final Map<VarSnippet, Field> fields = new HashMap<>();
    /** The statement that last gave each variable its value. */
    private final Map<String, String> givenBy = new TreeMap<>();

    private final Set<String> reset = new LinkedHashSet<>();
    private final Set<String> stale = new LinkedHashSet<>();

    Variables(JShell shell, ClassLoader loader) {
        this.shell = shell;
        this.loader = loader;
    }

    private Optional<VarSnippet> existing(String name) {
        return shell.variables()
                .filter(v -> v.name().equals(name) && shell.status(v) == Snippet.Status.VALID)
                .findFirst();
    }

    /**
     * A declaration of variables that exist with the same type, as assignments to them; anything else as it is. Methods
     * and lambdas then see the new value, and a failure leaves the old one. The lines and, but for an array's, the
     * columns stay.
     */
    String asAssignment(String source) {
        String outer = new CellText(source).outermost();
        Matcher first = DECLARED.matcher(outer);
        if (!first.find() || existing(first.group(1)).isEmpty()) return source;
        StringBuilder result = new StringBuilder(source);
        List<Snippet> parts = shell.sourceCodeAnalysis().sourceToSnippets(source);
        // From the last, so that an insertion moves none of the places still to come.
        for (int i = parts.size() - 1; i >= 0; i--) {
            if (!(parts.get(i) instanceof VarSnippet variable) || !keepsItsType(variable)) return source;
            String name = Pattern.quote(variable.name());
            Matcher place = Pattern.compile(
                            (i == 0 ? "^[^=]*?[\\s>\\]]" : ",\\s*") + "(" + name + ")[\\s\\[\\]]*(=)\\s*")
                    .matcher(outer);
            if (!place.find()) return source;
            if (outer.startsWith("{", place.end())) result.insert(place.end(), "new " + variable.typeName());
            blank(result, place.start(), place.start(1));
            blank(result, place.end(1), place.start(2));
            if (i > 0) result.setCharAt(place.start(), ';');
        }
        return result.toString();
    }

    private boolean keepsItsType(VarSnippet variable) {
        String type = variable.typeName();
        return !type.contains("<anonymous")
                && existing(variable.name())
                        .filter(old -> old.typeName().equals(type))
                        .filter(old -> !java.lang.reflect.Modifier.isFinal(
                                field(old).map(Field::getModifiers).orElse(0)))
                        .isPresent();
    }

    private static void blank(StringBuilder text, int from, int to) {
        for (int at = from; at < to; at++) if (text.charAt(at) != '\n') text.setCharAt(at, ' ');
    }

    /** Mends the variables after a statement, as typed, has changed these snippets. */
    void restore(String statement, Collection<Snippet> touched) {
        for (Snippet snippet : touched) {
            if (shell.status(snippet).isActive() || shell.status(snippet) == Snippet.Status.REJECTED) continue;
            if (snippet instanceof DeclarationSnippet old
                    && !old.source().strip().equals(statement.strip())) outdated(old.name());
            fields.remove(snippet);
        }
        for (Snippet snippet : touched) {
            if (snippet instanceof ExpressionSnippet assignment && snippet.subKind() == SubKind.ASSIGNMENT_SUBKIND)
                given(assignment.name(), statement);
            if (snippet instanceof VarSnippet variable && snippet.subKind() != SubKind.TEMP_VAR_EXPRESSION_SUBKIND) {
                if (!fields.containsKey(variable) && shell.status(variable).isDefined())
                    given(variable.name(), statement);
                carry(variable);
            }
        }
    }

    private void carry(VarSnippet variable) {
        Field before = fields.remove(variable);
        Optional<VarSnippet> current =
                Optional.of(variable).filter(v -> shell.status(v).isDefined());
        if (current.isEmpty() && before != null) current = declaredAgain(variable);
        Optional<Field> now = current.flatMap(this::field);
        if (now.isPresent()) fields.put(current.get(), now.get());
        if (before == null) return;
        try {
            now.orElseThrow(IllegalArgumentException::new).set(null, before.get(null));
        } catch (IllegalArgumentException | IllegalAccessException e) {
            reset.add(variable.name());
        }
    }

    /**
     * JShell forgets a "var" whose expression no longer compiles. Declared by its type alone, it depends on nothing.
     */
    private Optional<VarSnippet> declaredAgain(VarSnippet lost) {
        List<SnippetEvent> events = shell.eval(lost.typeName() + " " + lost.name() + ";");
        for (SnippetEvent event : events)
            if (event.causeSnippet() != null
                    && event.snippet() instanceof VarSnippet other
                    && !other.name().equals(lost.name())
                    && fields.containsKey(other)) carry(other);
        return existing(lost.name());
    }

    /** Notes the variables that hold a function which uses the earlier declaration of a name. */
    private void outdated(String name) {
        String word = "(?<![\\p{L}\\w$.])" + Pattern.quote(name) + "(?![\\p{L}\\w$])";
        Pattern used = Pattern.compile("(?s)(->|\\)\\s*\\{).*" + word + "|" + word + "\\s*::");
        Pattern parameter = Pattern.compile(word + "[\\w\\s,]*\\)?\\s*->");
        givenBy.forEach((variable, code) -> {
            if (used.matcher(code).find() && !parameter.matcher(code).find()) stale.add(variable);
        });
    }

    private void given(String name, String statement) {
        givenBy.put(name, new CellText(statement).code());
        reset.remove(name);
        stale.remove(name);
    }

    private Optional<Field> field(VarSnippet variable) {
        try {
            Method className = Snippet.class.getDeclaredMethod("classFullName");
            className.setAccessible(true);
            Field field = loader.loadClass((String) className.invoke(variable)).getDeclaredField(variable.name());
            field.setAccessible(true);
            return Optional.of(field);
        } catch (ReflectiveOperationException | LinkageError e) {
            return Optional.empty();
        }
    }

    /** What the user must know about the variables since the last call. */
    List<String> takeNotes() {
        List<String> notes = new ArrayList<>();
        if (!reset.isEmpty())
            notes.add("These variables were reset, because their class has changed: " + String.join(", ", reset)
                    + ". Run their cells again.");
        if (!stale.isEmpty())
            notes.add("Functions in these variables still use the earlier definitions: " + String.join(", ", stale)
                    + ". Run their cells again.");
        reset.clear();
        stale.clear();
        return notes;
    }
}
