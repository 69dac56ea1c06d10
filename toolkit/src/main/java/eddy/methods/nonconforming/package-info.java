/**
 * Velocities on quadrilaterals that agree across an edge only in their moments, with a discontinuous pressure and
 * an optional penalty on the jumps of the gradient.
 *
 * <p>M. Köster, A. Ouazzi, F. Schieweck, S. Turek and P. Zajac, New robust nonconforming finite elements of higher
 * order.
 *
 * <p>Arrays: one vector holds the velocity's components, each by its moments on edges and cells, and then the
 * pressure.
 *
 * <p>Classes: {@code NonconformingElements} defines the elements. {@code NonconformingPair} pairs one with its
 * pressure and adds the penalty; the shared {@code MixedSystem} and {@code MixedSimulation} solve.
 */
package eddy.methods.nonconforming;
