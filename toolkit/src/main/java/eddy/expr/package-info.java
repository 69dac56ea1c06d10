/** Formulas in x, y, z and t: parsing, symbolic calculus, evaluation and LaTeX. Weak forms are formulas too. */
package eddy.expr;
