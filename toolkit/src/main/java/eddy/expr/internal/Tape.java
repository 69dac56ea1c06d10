package eddy.expr.internal;

import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Expressions as a flat list of instructions on registers. One instruction runs over a whole batch of points, in a
 * loop that the JIT compiler vectorises, so nothing has to be generated and compiled for a new formula.
 */
public final class Tape {
    private static final int LARGEST_EXPANDED_POWER = 16;

    private record Instruction(Op op, int target, int a, int b, int c) {}

    private final List<Instruction> program = new ArrayList<>();
    private final List<Symbol> symbolList = new ArrayList<>();
    private final DoubleList start = new DoubleList();
    private final IntList inputList = new IntList();
    private final Instruction[] code;
    private final Symbol[] symbols;
    private final int[] inputs;
    private final int[] outputs;
    private final double[] constants;

    public Tape(List<Node> expressions) {
        IdentityHashMap<Node, Integer> done = new IdentityHashMap<>();
        outputs = new int[expressions.size()];
        for (int i = 0; i < outputs.length; i++) outputs[i] = expressions.get(i).fold(this::compile, done);
        code = program.toArray(Instruction[]::new);
        symbols = symbolList.toArray(Symbol[]::new);
        inputs = inputList.toArray();
        constants = start.toArray();
    }

    private int compile(Node node, List<Integer> args) {
        Symbol symbol = node.symbol();
        if (symbol instanceof Parameter parameter) throw parameter.unbound();
        if (symbol != null) {
            symbolList.add(symbol);
            inputList.add(start.size());
        }
        if (symbol != null || node.isConstant()) {
            start.add(node.value);
            return start.size() - 1;
        }
        if (node.op == Op.POW && node.args[1].isConstant()) {
            double n = node.args[1].value;
            if (n >= 1 && n <= LARGEST_EXPANDED_POWER && n == Math.rint(n)) return power(args.get(0), (int) n);
        }
        return emit(node.op, args.get(0), args.get(Math.min(1, args.size() - 1)), args.get(args.size() - 1));
    }

    private int power(int base, int n) {
        if (n == 1) return base;
        int half = power(base, n / 2);
        int square = emit(Op.MUL, half, half, half);
        return n % 2 == 0 ? square : emit(Op.MUL, square, base, base);
    }

    private int emit(Op op, int a, int b, int c) {
        program.add(new Instruction(op, start.size(), a, b, c));
        start.add(0);
        return start.size() - 1;
    }

    /** The symbols whose values the caller puts into their registers. */
    public List<Symbol> symbols() {
        return symbolList;
    }

    /** The register of a symbol, by its place in {@link #symbols()}. */
    public int input(int symbol) {
        return inputs[symbol];
    }

    /** The register of an expression's value. */
    public int output(int expression) {
        return outputs[expression];
    }

    /** Fresh registers for one point. */
    public double[] registers() {
        return constants.clone();
    }

    /** Fresh registers for a batch of points; the last is scratch space. */
    public double[][] registers(int lanes) {
        double[][] registers = new double[constants.length + 1][lanes];
        for (int r = 0; r < constants.length; r++) Arrays.fill(registers[r], constants[r]);
        return registers;
    }

    /** Evaluates at one point. */
    public void run(double[] r, double x, double y, double z, double t) {
        for (int s = 0; s < symbols.length; s++) r[inputs[s]] = symbols[s].value(x, y, z, t);
        for (Instruction i : code) {
            double a = r[i.a];
            double b = r[i.b];
            r[i.target] = i.op == Op.MUL ? a * b : i.op == Op.ADD ? a + b : i.op.apply(a, b, r[i.c]);
        }
    }

    /** Evaluates the first n lanes, whose inputs the caller has set. */
    public void run(double[][] r, int n) {
        for (Instruction i : code) Lanes.apply(i.op, r[i.target], r[i.a], r[i.b], r[i.c], r[r.length - 1], n);
    }
}
