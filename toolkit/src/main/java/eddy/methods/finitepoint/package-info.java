/**
 * Chorin's projection on particles that move with the flow. A step moves them, fits derivatives by least squares,
 * diffuses, remeshes onto the regular set if they have gone far, and projects.
 *
 * <p>J. Fang and A. Parriaux, J. Comput. Phys. 227 (2008) 8894-8908.
 *
 * <p>Arrays: {@code u[axis][particle]}. A particle's place is kept as its shift from home, its place in the first
 * regular set.
 *
 * <p>Classes: {@code Surroundings} lists the neighbours, {@code Weights} holds the fitted derivatives, {@code
 * PressureIteration} solves for the pressure, and {@code MovingPoints} takes the step.
 */
package eddy.methods.finitepoint;
