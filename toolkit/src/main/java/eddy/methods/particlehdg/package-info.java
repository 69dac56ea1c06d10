/**
 * Particles carry the momentum. A step moves them, fits polynomials in each triangle to them, solves Stokes's
 * equations by a hybridised discontinuous Galerkin method, and gives the change back to the particles.
 *
 * <p>J. M. Maljaars, R. J. Labeur and M. Möller, J. Comput. Phys. 358 (2018) 150-172.
 *
 * <p>Arrays: a particle's row is its place, its velocity and its last acceleration. A velocity on the mesh has,
 * cell by cell, the monomials' coefficients of u and then of v.
 *
 * <p>Classes: {@code Splitting} takes the step, {@code Mover} its first stage and {@code StokesStep} the solve. {@code Population} seeds, feeds
 * and thins the particles.
 */
package eddy.methods.particlehdg;
