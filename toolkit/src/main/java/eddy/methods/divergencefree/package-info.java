/**
 * Velocities in an H(div) space, whose divergence vanishes at every point. Tangential components are joined by an
 * interior penalty, and convection is upwinded.
 *
 * <p>B. Cockburn, G. Kanschat and D. Schötzau, A note on discontinuous Galerkin divergence-free solutions of the
 * Navier-Stokes equations, Journal of Scientific Computing 31 (2007).
 *
 * <p>Arrays: one vector holds the velocity's moments on faces and in cells, then the pressure, then each scalar.
 *
 * <p>Classes: {@code DivergenceFree} chooses the spaces and {@code FaceTerms} adds the terms on faces; the shared
 * {@code MixedSystem} and {@code MixedSimulation} solve.
 */
package eddy.methods.divergencefree;
