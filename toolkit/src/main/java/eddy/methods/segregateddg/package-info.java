/**
 * Discontinuous Galerkin with interior penalties, for laminar and turbulent flow. An implicit step solves for the
 * velocity, corrects the pressure, and then solves for ln k, ln ε and each scalar in turn.
 *
 * <p>M. Tiberga, A. Hennink, J. L. Kloosterman and D. Lathouwers, Computers and Fluids 212 (2020) 104710.
 *
 * <p>Arrays: a field has, cell by cell, the modes of one component after the other; the first mode is the mean.
 * Coefficients and data have one value for each quadrature point, through the cells and then the sides of the
 * faces.
 *
 * <p>Classes: {@code Patches} has the points, {@code Fluxes} the terms at them, and {@code WeakForm} their
 * integrals. {@code Polynomials} evaluates and integrates with {@code Horner}, for {@code Groups} of eight cells at once.
 * {@code Unknown} solves one field, {@code Continuity} the pressure, {@code Carried} a
 * scalar and {@code Turbulence} the model. {@code SegregatedSimulation} takes the step, and {@code SteadyFlow}
 * finds a laminar steady state.
 */
package eddy.methods.segregateddg;
