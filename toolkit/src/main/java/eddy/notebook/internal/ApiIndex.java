package eddy.notebook.internal;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import eddy.core.EddyException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** The public classes and members with their Javadoc, parsed on demand from the sources that the jar carries. */
public final class ApiIndex {
    /** A class, or a member of the class {@code owner}. A class is its own owner, and is no member. */
    public record Entry(String owner, String name, boolean member, String signature, String text) {
        @Override
        public String toString() {
            return signature + (text.isEmpty() ? "" : "\n    " + text);
        }
    }

    private static final String FOLDER = "META-INF/sources";
    private static final String PACKAGE_FILE = ".package-info";
    /** Each file's text, by its class's full name. */
    private static final Map<String, String> SOURCES = read();

    private static final Map<String, List<Entry>> PARSED = new ConcurrentHashMap<>();

    private ApiIndex() {}

    private static Map<String, String> read() {
        try {
            Path home = Path.of(ApiIndex.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            if (Files.isDirectory(home)) return read(home.resolve(FOLDER));
            try (FileSystem jar = FileSystems.newFileSystem(home)) {
                return read(jar.getPath(FOLDER));
            }
        } catch (IOException | URISyntaxException e) {
            return Map.of();
        }
    }

    private static Map<String, String> read(Path root) throws IOException {
        Map<String, String> sources = new TreeMap<>();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = root.relativize(file).toString().replaceAll("\\.java$", "");
                sources.put(name.replaceAll("[/\\\\]", "."), Files.readString(file));
            }
        }
        return sources;
    }

    /** The nearest class or interface that users can name, for an object of a hidden class. */
    public static Class<?> publicType(Class<?> type) {
        return ancestors(type).stream()
                .filter(c -> java.lang.reflect.Modifier.isPublic(c.getModifiers()))
                .filter(c ->
                        c != Object.class && c != Record.class && !c.getName().contains(".internal."))
                .findFirst()
                .orElse(type);
    }

    private static Set<Class<?>> ancestors(Class<?> type) {
        Set<Class<?>> all = new LinkedHashSet<>(List.of(type));
        if (type.getSuperclass() != null) all.addAll(ancestors(type.getSuperclass()));
        for (Class<?> each : type.getInterfaces()) all.addAll(ancestors(each));
        return all;
    }

    /** The toolkit's public class of this simple name. */
    public static Optional<Class<?>> type(String simpleName) {
        for (String name : SOURCES.keySet()) {
            if (!name.endsWith("." + simpleName) || entries(name).isEmpty()) continue;
            try {
                return Optional.of(Class.forName(name));
            } catch (ClassNotFoundException e) {
                return Optional.empty();
            }
        }
        return Optional.empty();
    }

    private static Stream<Entry> declared(Class<?> type) {
        return entries(type.getNestHost().getName()).stream().filter(e -> e.owner.equals(type.getSimpleName()));
    }

    /** A class's own comment. */
    public static Optional<Entry> description(Class<?> type) {
        return declared(type).filter(e -> !e.member).findFirst();
    }

    /** A class's members, its own first. Those of a class outside the toolkit have no text. */
    public static List<Entry> members(Class<?> type) {
        List<Entry> members = new ArrayList<>(ancestors(type).stream()
                .flatMap(ApiIndex::declared)
                .filter(Entry::member)
                .toList());
        // Reflection adds what no source spells out: a record's components, and the methods of other libraries.
        Set<String> known = members.stream().map(Entry::name).collect(Collectors.toSet());
        Arrays.stream(type.getMethods())
                .filter(m -> !m.isSynthetic() && !known.contains(m.getName()) && !isRoutine(m.getName()))
                .filter(m -> m.getDeclaringClass() != Object.class)
                .filter(m -> !m.isAnnotationPresent(eddy.core.internal.Internal.class))
                .filter(m -> !m.getDeclaringClass().getName().startsWith("eddy.")
                        || m.getDeclaringClass().isRecord())
                .map(m -> new Entry(
                        type.getSimpleName(),
                        m.getName(),
                        true,
                        m.getReturnType().getSimpleName() + " " + m.getName()
                                + Arrays.stream(m.getParameterTypes())
                                        .map(Class::getSimpleName)
                                        .collect(Collectors.joining(", ", "(", ")")),
                        ""))
                .sorted(Comparator.comparing(Entry::name).thenComparing(Entry::signature))
                .forEach(members::add);
        return members;
    }

    private static boolean isRoutine(String method) {
        return Set.of("toString", "equals", "hashCode").contains(method);
    }

    /** The members of this name, in all classes. */
    static List<Entry> named(String name) {
        return where(source -> source.contains(" " + name + "("))
                .filter(e -> e.member && e.name.equals(name))
                .toList();
    }

    /** The entries that have all the words, those with one in their name first. */
    public static List<Entry> search(String text) {
        List<String> words = List.of(text.toLowerCase(Locale.ROOT).split("\\s+", -1));
        Predicate<String> hasAll = s -> words.stream().allMatch(s.toLowerCase(Locale.ROOT)::contains);
        return where(hasAll)
                .filter(e -> hasAll.test(e.owner + "." + e.name + " " + e.text))
                .sorted(Comparator.comparing(e -> words.stream().noneMatch(e.name.toLowerCase(Locale.ROOT)::contains)))
                .toList();
    }

    private static Stream<Entry> where(Predicate<String> source) {
        return SOURCES.entrySet().stream()
                .filter(file -> source.test(file.getValue()))
                .flatMap(file -> entries(file.getKey()).stream());
    }

    /** The classes of a package, by its full name. */
    public static List<Entry> classesIn(String packageName) {
        return where(source -> source.contains("package " + packageName + ";"))
                .filter(e -> !e.member)
                .toList();
    }

    /** The packages, each with its comment. */
    public static List<Entry> packages() {
        List<Entry> packages = new ArrayList<>();
        SOURCES.forEach((file, source) -> {
            if (!file.endsWith(PACKAGE_FILE) || !source.contains("*/")) return;
            String name = file.replace(PACKAGE_FILE, "");
            String comment = source.substring(source.indexOf("/**") + 3, source.indexOf("*/"));
            packages.add(new Entry(name, name, false, name, plain(comment.replaceAll("\n *\\*", " "))));
        });
        return packages;
    }

    private static List<Entry> entries(String className) {
        String source = SOURCES.get(className);
        return source == null ? List.of() : PARSED.computeIfAbsent(className, key -> parse(source));
    }

    private static List<Entry> parse(String source) {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) throw new EddyException("Help needs Java's compiler. Start the program with a JDK.");
        JavaFileObject file =
                new SimpleJavaFileObject(URI.create("string:///Source.java"), JavaFileObject.Kind.SOURCE) {
                    @Override
                    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                        return source;
                    }
                };
        JavacTask task = (JavacTask) compiler.getTask(null, null, problem -> {}, null, null, List.of(file));
        List<Entry> entries = new ArrayList<>();
        try {
            for (CompilationUnitTree unit : task.parse())
                for (Tree type : unit.getTypeDecls())
                    collect(Trees.instance(task), new TreePath(new TreePath(unit), type), entries);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return entries;
    }

    private static void collect(Trees trees, TreePath path, List<Entry> entries) {
        Tree parent = Objects.requireNonNull(path.getParentPath()).getLeaf();
        String owner = parent instanceof ClassTree type ? type.getSimpleName().toString() : "";
        String text = plain(trees.getDocComment(path));
        if (path.getLeaf() instanceof ClassTree type && isPublic(type.getModifiers(), parent)) {
            String name = type.getSimpleName().toString();
            entries.add(new Entry(name, name, false, owner.isEmpty() ? name : owner + "." + name, text));
            for (Tree member : type.getMembers()) collect(trees, new TreePath(path, member), entries);
        } else if (path.getLeaf() instanceof MethodTree method && isPublic(method.getModifiers(), parent)) {
            boolean constructor = method.getReturnType() == null;
            String name = constructor ? owner : method.getName().toString();
            String head =
                    constructor ? "new " + owner : prefix(method.getModifiers(), method.getReturnType(), owner) + name;
            // An override without a comment adds nothing to the entry of the method that it overrides.
            if (!text.isEmpty() || !(isRoutine(name) || has(method.getModifiers(), "Override")))
                entries.add(new Entry(owner, name, true, head + "(" + parameters(method) + ")", text));
        } else if (path.getLeaf() instanceof VariableTree field && isPublic(field.getModifiers(), parent)) {
            String name = field.getName().toString();
            entries.add(
                    new Entry(owner, name, true, prefix(field.getModifiers(), field.getType(), owner) + name, text));
        }
    }

    private static String parameters(MethodTree method) {
        return method.getParameters().stream()
                .map(p -> p.toString().replaceAll("@\\w+(\\(\\))?\\s+|/\\*.*?\\*/\\s*|final ", ""))
                .collect(Collectors.joining(", "));
    }

    private static String prefix(ModifiersTree modifiers, Tree type, String owner) {
        return (modifiers.getFlags().contains(Modifier.STATIC) ? "static " : "") + type + " " + owner + ".";
    }

    private static boolean isPublic(ModifiersTree modifiers, Tree parent) {
        Set<Modifier> flags = modifiers.getFlags();
        return !has(modifiers, "Internal")
                && (flags.contains(Modifier.PUBLIC)
                        || (parent.getKind() == Tree.Kind.INTERFACE && !flags.contains(Modifier.PRIVATE)));
    }

    private static boolean has(ModifiersTree modifiers, String annotation) {
        return modifiers.getAnnotations().stream()
                .map(AnnotationTree::getAnnotationType)
                .anyMatch(type -> type.toString().equals(annotation));
    }

    /** A comment without Javadoc's tags and markup. */
    private static String plain(@Nullable String comment) {
        return Objects.toString(comment, "")
                .replaceAll("</?(p|pre|ul|ol|li|br|em|i|b)>", " ")
                .replaceAll("\\{@link\\s+#", "{@link ")
                .replaceAll("(\\{@link\\s+[\\w.]+)#", "$1.")
                .replaceAll("\\{@\\w+\\s+((?:[^{}]|\\{[^{}]*})*)}", "$1")
                .replaceAll("@param\\s+(\\S+)", "• $1:")
                .replaceAll("@(throws|return)", "• $1")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&amp;", "&")
                .replaceAll("\\s+", " ")
                .strip();
    }
}
