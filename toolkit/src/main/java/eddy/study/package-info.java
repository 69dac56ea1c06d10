/** Convergence studies, tables, and comparison with published numbers. */
package eddy.study;
