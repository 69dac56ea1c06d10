package eddy.expr.internal;

import java.util.List;

/** What the {@link Parser} makes of the parts of a text, such as their values or their LaTeX. */
public interface Meaning<T> {
    /** The number as written. */
    T number(double value);

    /** A name that is not followed by arguments, at this index of the text. */
    T name(String name, String source, int column);

    /**
     * An operator by its sign: {@code + - * / ^ < <= == != && || ?} and {@code !}. A minus with one operand negates,
     * "and" joins the links of a chain of comparisons, and "[]" takes a component.
     */
    T operator(String sign, List<T> operands);

    /** A function's value. The labels are the names of boundaries or regions after its arguments. */
    T call(String function, List<T> arguments, List<String> labels);

    /** Refuses a name that stands before '(' but is no function. */
    void checkFunction(String name);

    /** Whether the name can only be that of a function. */
    boolean needsArguments(String name);

    /** Whether all arguments of a function but the first are labels. */
    default boolean takesLabels(String function) {
        return false;
    }
}
