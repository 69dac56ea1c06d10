/**
 * The reference method for transport: continuous elements whose test functions lean upstream by τ u·∇v. A time step
 * has two implicit stages with one matrix.
 *
 * <p>A. N. Brooks and T. J. R. Hughes, Comput. Methods Appl. Mech. Engrg. 32 (1982).
 *
 * <p>Arrays: one vector holds the unknowns of a Lagrange space.
 *
 * <p>Classes: {@code UpwindForms} has the weak form, and {@code UpwindSimulation} the stages and the steady solve.
 */
package eddy.methods.streamlineupwind;
