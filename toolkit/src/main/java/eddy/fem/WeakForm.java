package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Node;
import eddy.expr.internal.Parser;
import eddy.expr.internal.Symbol;
import eddy.fem.Leaves.Role;
import eddy.fem.Leaves.Value;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads weak forms from text. It holds the names that the text may use, and each call returns a new one.
 *
 * <pre>{@code
 * WeakForm.on(space).with("f", 1).equation("dot(grad(u), grad(v)) = f*v").dirichlet(0).solve()
 * }</pre>
 *
 * The functions are those of {@link Formulas} and {@link Forms}. {@code n} is the normal, {@code h} the cell's
 * size, {@code I} the identity, and {@code u[0]} a component.
 */
public final class WeakForm {
    private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{Nd}_]*");
    /** The degree in the unknown of whatever is not linear in it. */
    private static final int NONLINEAR = 2;

    private final Space space;
    private final List<String> trials;
    private final List<String> tests;
    private final Map<String, Formula> parameters;
    private final @Nullable Field start;

    private WeakForm(
            Space space,
            List<String> trials,
            List<String> tests,
            Map<String, Formula> parameters,
            @Nullable Field start) {
        this.space = space;
        this.trials = trials;
        this.tests = tests;
        this.parameters = parameters;
        this.start = start;
    }

    /** Forms on a space. Unless it is mixed, its trial and test functions are called u and v. */
    public static WeakForm on(Space space) {
        boolean single = space.partCount() == 1;
        return new WeakForm(
                space, single ? List.of("u") : List.of(), single ? List.of("v") : List.of(), Map.of(), null);
    }

    /** With these names for the unknowns, one for each part of the space. */
    public WeakForm trial(String... names) {
        return new WeakForm(space, forParts(names), tests, parameters, start);
    }

    /** With these names for the test functions, one for each part of the space. */
    public WeakForm test(String... names) {
        return new WeakForm(space, trials, forParts(names), parameters, start);
    }

    private List<String> forParts(String[] names) {
        if (names.length != space.partCount())
            throw new EddyException("A " + space + " needs a name for each of its " + space.partCount()
                    + " parts, but got " + Text.names(List.of(names)) + ".");
        return Arrays.stream(names).map(WeakForm::checked).toList();
    }

    private static String checked(String name) {
        if (Parser.isReserved(name) || name.startsWith("π"))
            throw new EddyException("\"" + name + "\" is a coordinate or a constant. Choose another name.");
        if (!NAME.matcher(name).matches())
            throw new EddyException("\"" + name
                    + "\" cannot be a name in a form. Start with a letter, and go on with letters, digits or _.");
        return name;
    }

    /** With a name for a formula or a field. A field is read anew by each solve. */
    public WeakForm with(String name, Expression value) {
        Map<String, Formula> more = new LinkedHashMap<>(parameters);
        more.put(checked(name), value.formula());
        return new WeakForm(space, trials, tests, more, start);
    }

    /** With a name for a number. */
    public WeakForm with(String name, double value) {
        return with(name, Formulas.formula(value));
    }

    /** With a name for a text in the names given so far, such as a stress. */
    public WeakForm with(String name, String text) {
        return with(name, formula(text));
    }

    /** With Newton's method starting from a copy of this field of the space, and not from zero. */
    public WeakForm startingFrom(Field field) {
        if (field.space().size() != space.size() || !field.mesh().equals(space.mesh()))
            throw new EddyException("Newton's method cannot start from a " + field + " in a " + space
                    + ". Use space.interpolate(field).");
        return new WeakForm(space, trials, tests, parameters, field);
    }

    private FormMeaning meaning() {
        Map<String, Formula> names = new LinkedHashMap<>(parameters);
        for (int part = 0; part < trials.size(); part++) define(names, trials.get(part), space.trial(part));
        for (int part = 0; part < tests.size(); part++) define(names, tests.get(part), space.test(part));
        return new FormMeaning(space.mesh(), names);
    }

    private static void define(Map<String, Formula> names, String name, Formula value) {
        if (names.put(name, value) != null)
            throw new EddyException(
                    "The name \"" + name + "\" is given twice. Rename one in trial(...), test(...) or with(...).");
    }

    /** The formula of a text, for {@link Form}, {@link Forms#integral} or a boundary condition's unknown. */
    public Formula formula(String text) {
        return Parser.parse(text, meaning());
    }

    /**
     * The equation of a text with one '='. Terms may stand on either side. Newton's method solves one that is not
     * linear.
     */
    public Equation equation(String text) {
        if (trials.isEmpty() || tests.isEmpty())
            throw new EddyException(
                    "The parts of a mixed space need names, as in .trial(\"u\", \"p\").test(\"v\", \"q\").");
        FormMeaning meaning = meaning();
        List<Parser.Side<Formula>> sides = Parser.equation(text, meaning);
        Node left = side(text, sides.get(0));
        Node right = side(text, sides.get(1));
        Node residual = left.minus(right);
        if (Form.space(residual, Role.TRIAL) == null)
            throw Parser.error(text, 0, "the equation does not hold the unknown " + Text.names(trials));
        List<String> latex = Parser.equation(text, new FormLatex(meaning)).stream()
                .map(side -> side.value().integrated().text())
                .toList();
        return (degree(residual) < NONLINEAR ? linear(left, right) : nonlinear(residual)).written(latex);
    }

    private static Node side(String text, Parser.Side<Formula> side) {
        try {
            Node node = side.value().isZero()
                    ? Node.ZERO
                    : side.value().scalar("Each side (contract it with dot or inner)");
            Integral.checkHomogeneous(node, Role.TEST);
            return node;
        } catch (EddyException e) {
            throw Parser.error(text, side.column(), String.valueOf(e.getMessage()));
        }
    }

    private static boolean isUnknown(@Nullable Symbol symbol) {
        return symbol instanceof Value v && v.is(Role.TRIAL);
    }

    /** 0 if the unknown is absent, 1 if the expression is affine in it, and otherwise {@link #NONLINEAR}. */
    private static int degree(Node root) {
        return root.<Integer>fold((node, parts) -> {
            if (node.symbol() instanceof Value v && isUnknown(v)) return v.frozen() ? NONLINEAR : 1;
            int highest = parts.stream().mapToInt(d -> d).max().orElse(0);
            return switch (node.op()) {
                case ADD, SUB, NEG -> highest;
                case MUL -> Math.min(NONLINEAR, parts.get(0) + parts.get(1));
                case DIV -> parts.get(1) > 0 ? NONLINEAR : highest;
                case IF -> parts.get(0) > 0 ? NONLINEAR : highest;
                default -> highest > 0 ? NONLINEAR : 0;
            };
        });
    }

    private static Equation linear(Node left, Node right) {
        return Equation.of(
                Formula.of(withUnknown(left).minus(withUnknown(right))),
                Formula.of(withoutUnknown(right).minus(withoutUnknown(left))));
    }

    private static Node withoutUnknown(Node side) {
        return degree(side) == 0 ? side : side.replace(s -> isUnknown(s) ? Node.ZERO : Node.of(s));
    }

    private static Node withUnknown(Node side) {
        return withoutUnknown(side).isZero() ? side : side.derivative(s -> isUnknown(s) ? Node.of(s) : Node.ZERO);
    }

    private Equation nonlinear(Node residual) {
        Field iterate = start == null ? space.zero() : space.field(start.values());
        Leaves.Data unknowns = new Leaves.Data(iterate.store);
        return Equation.nonlinear(
                Formula.of(residual.replace(s -> Node.of(
                        s instanceof Value v && isUnknown(v)
                                ? new Value(unknowns, v.map(), v.offset(), v.code(), v.side(), v.frozen())
                                : s))),
                iterate);
    }

    @Override
    public String toString() {
        return "weak forms in " + Text.names(trials) + " and " + Text.names(tests) + " on a " + space;
    }
}
