/**
 * Incompressible SPH on particles that stay on a lattice. Each explicit Runge-Kutta stage is followed by a
 * projection, whose pressure comes from Fourier and cosine transforms.
 *
 * <p>G. Fourtakas, B. D. Rogers and A. M. A. Nasar, Comput. Phys. Commun. 266 (2021) 108028.
 *
 * <p>Arrays: {@code u[axis][particle]}, row by row. A padded array adds layers of ghosts, so that every SPH sum is
 * one stencil.
 *
 * <p>Classes: {@code GhostLattice} has the ghosts and the stencils, and {@code SphSimulation} the stages.
 */
package eddy.methods.spectralsph;
