/** Sparse matrices and the solvers for them. */
package eddy.linalg;
