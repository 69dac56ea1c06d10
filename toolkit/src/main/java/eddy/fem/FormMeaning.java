package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Meaning;
import eddy.expr.internal.Node;
import eddy.expr.internal.Op;
import eddy.expr.internal.Parameter;
import eddy.expr.internal.Parser;
import eddy.expr.internal.ScalarMeaning;
import eddy.expr.internal.Symbol;
import eddy.mesh.Mesh;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** The meaning of a weak form's text: each function in it is the Java method of that name. */
final class FormMeaning implements Meaning<Formula> {
    private static final ScalarMeaning SCALARS = new ScalarMeaning();
    private static final Map<String, Function<Expression, Formula>> UNARY = new TreeMap<>(Map.ofEntries(
            Map.entry("grad", Formulas::grad),
            Map.entry("div", Formulas::div),
            Map.entry("curl", Formulas::curl),
            Map.entry("laplacian", Formulas::laplacian),
            Map.entry("dx", Formulas::dx),
            Map.entry("dy", Formulas::dy),
            Map.entry("dz", Formulas::dz),
            Map.entry("dt", Formulas::dt),
            Map.entry("transpose", Formulas::transpose),
            Map.entry("sym", Formulas::sym),
            Map.entry("trace", Formulas::trace),
            Map.entry("det", Formulas::det),
            Map.entry("inverse", Formulas::inverse),
            Map.entry("magnitude", Formulas::magnitude),
            Map.entry("jump", Forms::jump),
            Map.entry("average", Forms::average),
            Map.entry("neighbour", Forms::neighbour),
            Map.entry("frozen", Forms::frozen),
            Map.entry("onCellBoundaries", Forms::onCellBoundaries)));
    private static final Map<String, BiFunction<Expression, Expression, Formula>> BINARY = new TreeMap<>(Map.of(
            "dot", Formulas::dot,
            "inner", Formulas::inner,
            "outer", Formulas::outer,
            "cross", Formulas::cross,
            "upwind", Forms::upwind));
    private static final List<String> PLACES = List.of("onBoundary", "onFaces", "onRegion");
    private static final List<String> FUNCTIONS = Stream.of(
                    UNARY.keySet(), BINARY.keySet(), PLACES, List.of("atPoint", "vector", "tensor"))
            .flatMap(names -> names.stream())
            .toList();

    private final Mesh mesh;
    private final Map<String, Formula> names = new LinkedHashMap<>();

    /** The user's names hide the built-in ones. */
    FormMeaning(Mesh mesh, Map<String, Formula> given) {
        this.mesh = mesh;
        names.put("n", Formula.of(1, mesh.dimension(), Forms.normal()::node));
        names.put("h", Forms.cellSize());
        names.put("I", Formulas.identity(mesh.dimension()));
        names.put("cellSize", Forms.cellSize());
        names.put("cellMeasure", Forms.cellMeasure());
        names.put("faceMeasure", Forms.faceMeasure());
        names.putAll(given);
    }

    @Override
    public Formula number(double value) {
        return Formulas.formula(value);
    }

    @Override
    public Formula name(String name, String source, int column) {
        if (Parser.isReserved(name)) return Formula.of(SCALARS.name(name, source, column));
        Formula value = names.get(name);
        if (value != null) return value.map(node -> node.replace(this::bound));
        if (List.of("dx", "ds", "dS").contains(name))
            throw new EddyException("a term needs no " + name
                    + ". It is integrated over the cells, unless it stands in onBoundary(...) or onFaces(...)");
        throw new EddyException("\"" + name + "\" has no value. Give it one: .with(\"" + name
                + "\", 1.0). The names are " + Text.names(names.keySet()));
    }

    /** A formula that was given a name may itself have parameters. */
    private Node bound(Symbol symbol) {
        Formula value = symbol instanceof Parameter ? names.get(symbol.label()) : null;
        return value == null ? Node.of(symbol) : value.scalar("The parameter " + symbol.label());
    }

    @Override
    public Formula operator(String sign, List<Formula> operands) {
        Formula a = operands.get(0);
        Formula b = operands.get(operands.size() - 1);
        return switch (sign) {
            case "+" -> a.plus(b);
            case "-" -> operands.size() == 1 ? a.map(Node::negated) : a.minus(b);
            case "*" -> a.times(b);
            case "/" -> a.over(b);
            case "[]" -> component(a, b.scalar("An index"));
            case "?" -> choice(a.scalar("A condition"), operands.get(1), b);
            default -> Formula.of(SCALARS.operator(sign, scalars(operands, "An operand of " + sign)));
        };
    }

    private static Formula component(Formula whole, Node index) {
        if (whole.rank() == 0) throw new EddyException("a scalar has no components");
        if (!index.isConstant()
                || index.value() != Math.rint(index.value())
                || index.value() < 0
                || index.value() >= whole.size())
            throw new EddyException(
                    "the index must be a whole number from 0 to " + (whole.size() - 1) + ", not " + index);
        return whole.component((int) index.value());
    }

    private static Formula choice(Node condition, Formula then, Formula otherwise) {
        if (then.rank() == 0 && otherwise.rank() == 0)
            return Formula.of(Node.of(Op.IF, condition, then.node(0), otherwise.node(0)));
        return then.map(n -> Node.of(Op.IF, condition, n, Node.ZERO))
                .plus(otherwise.map(n -> Node.of(Op.IF, condition, Node.ZERO, n)));
    }

    private static List<Node> scalars(List<Formula> formulas, String role) {
        return formulas.stream().map(f -> f.scalar(role)).toList();
    }

    @Override
    public Formula call(String function, List<Formula> arguments, List<String> labels) {
        Formula first = arguments.get(0);
        Function<Expression, Formula> unary = UNARY.get(function);
        BiFunction<Expression, Expression, Formula> binary = BINARY.get(function);
        if (unary != null || binary != null)
            ScalarMeaning.checkCount(function, unary != null ? 1 : 2, arguments.size());
        if (unary != null) return unary.apply(first);
        if (binary != null) return binary.apply(first, arguments.get(1));
        String[] places = labels.toArray(String[]::new);
        if (function.equals("onRegion")) labels.forEach(mesh::region);
        else if (places.length > 0) mesh.boundary(places);
        return switch (function) {
            case "onBoundary" -> Forms.onBoundary(first, places);
            case "onFaces" -> Forms.onFaces(first, places);
            case "onRegion" -> Forms.onRegion(first, places);
            case "atPoint" -> Forms.atPoint(first, coordinates(arguments.subList(1, arguments.size())));
            case "vector" -> Formulas.vector(arguments.toArray(Expression[]::new));
            case "tensor" -> Formulas.tensor(arguments.toArray(Expression[]::new));
            default -> Formula.of(SCALARS.call(function, scalars(arguments, "The argument of " + function), labels));
        };
    }

    private static double[] coordinates(List<Formula> given) {
        if (!given.stream().allMatch(Formula::isConstant))
            throw new EddyException("the coordinates of a point must be numbers, as in atPoint(v, 0.5, 0.25)");
        return given.stream().mapToDouble(f -> f.at()).toArray();
    }

    @Override
    public void checkFunction(String name) {
        if (!FUNCTIONS.contains(name) && !SCALARS.needsArguments(name)) throw ScalarMeaning.noFunction(name, FUNCTIONS);
    }

    @Override
    public boolean needsArguments(String name) {
        return !names.containsKey(name) && SCALARS.needsArguments(name);
    }

    @Override
    public boolean takesLabels(String function) {
        return PLACES.contains(function);
    }
}
