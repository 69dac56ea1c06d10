/**
 * An explicit spectral element method. Particles leave the nodes of each element for one short step, and the
 * polynomial through them is fitted back to the nodes and to upwind face values. Diffusion is the mean over
 * Brownian shifts.
 *
 * <p>H. Natarajan and G. B. Jacobs, Computers and Fluids 207 (2020); H. Natarajan, P. P. Popov and G. B. Jacobs
 * (2020) for diffusion; G. B. Jacobs, H. Natarajan, P. Popov and D. A. Kopriva, arXiv 2212.11407 (2022), for the
 * analysis.
 *
 * <p>Arrays: a field has the nodal values of one element after the other; elements and nodes count along x first.
 *
 * <p>Classes: {@code ElementGrid} and {@code NodalBasis} have the geometry. {@code Paths} gives a step's {@code
 * Motion}, and {@code Remap} applies it through {@code Interpolator}, {@code Fit} and {@code Balances}. {@code
 * SpectralSimulation} takes the mean by {@code NormalRule} and finds steady states by {@code FixedPoint}; {@code
 * SampledSimulation} takes it over {@code Samples}.
 */
package eddy.methods.semilagrangian;
