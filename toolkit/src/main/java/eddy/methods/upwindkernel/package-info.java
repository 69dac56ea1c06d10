/**
 * Steady problems collocated on particles at rest, with a kernel for convection that leans upstream.
 *
 * <p>C. Huang and T. W. H. Sheu, Numer. Methods Partial Differential Eq. 28 (2012) 1574-1597.
 *
 * <p>Arrays: a flow has u at all particles, then v, then p, then one constant source that makes an enclosed flow
 * solvable.
 *
 * <p>Classes: {@code ParticleOperators} has the derivatives. {@code TransportSolver} solves a scalar at once, and
 * {@code CoupledFlow} a flow by Picard's and Newton's iterations.
 */
package eddy.methods.upwindkernel;
