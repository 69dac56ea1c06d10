package eddy.notebook.internal;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** Runs cells a snippet at a time, and words their errors by the cell's own lines. */
final class Cells {
    private static final Pattern GENERATED_NAME = Pattern.compile("(REPL\\.)?\\$JShell\\$\\d+[A-Z]*[.$]?");
    private static final Pattern NULL_VARIABLE = Pattern.compile("\"REPL\\.\\$JShell\\$\\w+\\.([^.\"]+)\" is null");
    private static final int MOST_FRAMES = 8;

    /** Where a snippet starts in a cell, which has the number that Jupyter shows beside it. */
    private record Origin(int number, CellText cell, int start) {}

    private final JShell shell;
    private final Function<String, @Nullable Object> evaluator;
    private final Variables variables;
    private final Stopper stopper;
    private final Map<String, Origin> origins = new HashMap<>();
    private final List<SnippetEvent> events = new ArrayList<>();

    Cells(JShell shell, Function<String, @Nullable Object> evaluator, Variables variables, Stopper stopper) {
        this.shell = shell;
        this.evaluator = evaluator;
        this.variables = variables;
        this.stopper = stopper;
        shell.onSnippetEvent(events::add);
    }

    /** The cell's last value. */
    @Nullable
    Object run(int number, String source) {
        CellText cell = new CellText(source);
        cell.unpaired().ifPresent(mistake -> {
            throw new CellError(pointing(mistake.message(), cell, mistake.at()));
        });
        try {
            Object value = null;
            for (int start = 0; !cell.code().substring(start).isBlank(); ) {
                CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(source.substring(start));
                if (next.completeness() == Completeness.EMPTY) break;
                if (!next.completeness().isComplete())
                    throw new CellError(pointing(
                            "The cell ends in the middle of a statement.",
                            cell,
                            cell.code().stripTrailing().length()));
                value = snippet(new Origin(number, cell, start), next.source());
                start = source.length() - next.remaining().length();
            }
            return value;
        } finally {
            variables.takeNotes().forEach(System.err::println);
        }
    }

    private @Nullable Object snippet(Origin origin, String source) {
        if (stopper.requested()) throw stopped(origin);
        String plain = variables.asAssignment(source);
        String code = Stopper.GUARDS ? LoopGuards.guarded(plain) : plain;
        events.clear();
        Object value;
        try {
            value = evaluator.apply(code);
        } catch (RuntimeException e) {
            settle(origin, source, code);
            throw stopper.requested() ? stopped(origin) : new CellError(explain(e, origin));
        }
        settle(origin, source, code);
        return value;
    }

    /** Notes where the new snippets stand, and mends the variables that they have reset. */
    private void settle(Origin origin, String statement, String code) {
        Set<Snippet> touched = new LinkedHashSet<>();
        for (SnippetEvent event : events) touched.add(event.snippet());
        int count = events.size();
        variables.restore(statement, touched);
        events.subList(count, events.size()).clear();
        for (Snippet snippet : touched) {
            int at = code.indexOf(snippet.source().replaceAll(";$", ""));
            if (at >= 0) origins.putIfAbsent(snippet.id(), new Origin(origin.number, origin.cell, origin.start + at));
        }
    }

    private static int firstLine(Origin origin) {
        String rest = origin.cell.code().substring(origin.start);
        return origin.cell.lineOf(
                origin.start + rest.length() - rest.stripLeading().length());
    }

    private CellError stopped(Origin origin) {
        String still = stopper.finish() ? "" : " Its code is still running; restart the kernel to end it.";
        // Half a line may be left in a stream's buffer, and belongs to this cell.
        for (var stream : List.of(System.out, System.err)) stream.append("").flush();
        int line = firstLine(origin);
        return new CellError("The cell was interrupted." + still + "\n" + quoted("line " + line, origin.cell, line));
    }

    private static String quoted(String place, CellText cell, int line) {
        return "  " + place + ": " + cell.line(line).strip();
    }

    private static String pointing(String message, CellText cell, int at) {
        return "Line " + cell.lineOf(Math.max(0, at)) + ": " + message + "\n" + cell.pointAt(at);
    }

    private String explain(RuntimeException failure, Origin origin) {
        if (failure.getCause() instanceof EvalException thrown) return thrown(thrown, origin);
        String here = "\n" + quoted("line " + firstLine(origin), origin.cell, firstLine(origin));
        if (failure.getCause() instanceof UnresolvedReferenceException unresolved)
            return undefined(unresolved.getSnippet()) + here;
        Set<String> problems = new LinkedHashSet<>();
        for (SnippetEvent event : events) {
            if (event.causeSnippet() != null || event.status() != Snippet.Status.REJECTED) continue;
            shell.diagnostics(event.snippet())
                    .filter(Diag::isError)
                    .forEach(problem -> problems.add(rejected(problem, event.snippet(), origin)));
        }
        if (!problems.isEmpty()) return String.join("\n", problems);
        boolean late = failure.getClass().getSimpleName().equals("EvaluationTimeoutException");
        return (late ? "The statement took longer than JJAVA_TIMEOUT allows." : tidy(failure.toString())) + here;
    }

    private String undefined(DeclarationSnippet snippet) {
        List<String> missing = shell.unresolvedDependencies(snippet).toList();
        return snippet.name() + " cannot be used yet: "
                + (missing.isEmpty()
                        ? "it does not compile since a later change. Run its cell again."
                        : "it needs " + String.join(", ", missing) + ".");
    }

    private String rejected(Diag problem, Snippet snippet, Origin origin) {
        String source = snippet.source();
        String before = source.substring(0, (int) Math.max(0, Math.min(problem.getPosition(), source.length())));
        int at = origins.getOrDefault(snippet.id(), origin).start
                + before.replace(LoopGuards.GUARD, "").length();
        return pointing(
                tidy(problem.getMessage(Locale.ROOT).replaceAll("\n *location: class *(?=\n|$)", "")), origin.cell, at);
    }

    private String thrown(EvalException thrown, Origin origin) {
        StringBuilder text = new StringBuilder(headline(thrown));
        Set<String> frames = new LinkedHashSet<>();
        boolean inLibrary = !isToolkits(thrown);
        for (StackTraceElement frame : thrown.getStackTrace()) {
            String file = Objects.toString(frame.getFileName(), "");
            Optional<Origin> place = Optional.ofNullable(file.startsWith("#") ? origins.get(file.substring(1)) : null);
            inLibrary &= place.isEmpty();
            if (place.isPresent()) {
                Origin found = place.get();
                int line = found.cell.lineOf(found.start) + Math.max(1, frame.getLineNumber()) - 1;
                String cell = found.number == origin.number ? "" : "cell [" + found.number + "], ";
                frames.add(quoted(cell + "line " + line, found.cell, line));
            } else if (inLibrary && frames.size() < MOST_FRAMES && isWorthShowing(frame, file)) {
                frames.add("  in " + frame);
            }
        }
        // Without a frame of the cell: the error comes from another thread, or the stack was too deep to be kept whole.
        if (frames.stream().noneMatch(frame -> frame.startsWith("  line")))
            frames.add(quoted("line " + firstLine(origin), origin.cell, firstLine(origin)));
        frames.forEach(frame -> text.append('\n').append(frame));
        if (!isToolkits(thrown))
            for (Throwable cause = thrown.getCause(); cause instanceof EvalException next; cause = cause.getCause())
                text.append("\nCaused by ").append(headline(next));
        for (SnippetEvent event : events)
            if (event.exception() != null
                    && event.snippet() instanceof VarSnippet v
                    && !v.name().startsWith("$"))
                text.append('\n').append(v.name()).append(" has no value until this succeeds.");
        return text.toString();
    }

    private static boolean isWorthShowing(StackTraceElement frame, String file) {
        return !file.isEmpty()
                && !file.startsWith("#")
                && !frame.getClassName().matches("(java|jdk|sun|org\\.dflib)\\..*");
    }

    private static boolean isToolkits(EvalException thrown) {
        try {
            return EddyException.class.isAssignableFrom(Class.forName(thrown.getExceptionClassName()));
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    private static String headline(EvalException thrown) {
        String message = Objects.toString(thrown.getMessage(), "null");
        String kind = tidy(thrown.getExceptionClassName()).replaceAll(".*\\.", "");
        if (isToolkits(thrown)) return message;
        if (kind.equals("OutOfMemoryError"))
            return String.valueOf(Require.tooLarge("The cell").getMessage());
        Matcher variable = NULL_VARIABLE.matcher(message);
        if (variable.find())
            return variable.group(1) + " has no value: it is null, or the cell that sets it failed or was stopped.";
        return message.equals("null") ? kind : kind + ": " + tidy(message);
    }

    private static String tidy(String message) {
        return GENERATED_NAME.matcher(message).replaceAll("");
    }
}
