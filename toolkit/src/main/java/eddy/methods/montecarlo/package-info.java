/**
 * Three classical stochastic methods for transport on an interval: particles on Brownian paths, counts of particles
 * that hop between nodes, and fields that each follow one Wiener process.
 *
 * <p>H. Natarajan, P. P. Popov and G. B. Jacobs, A high-order semi-Lagrangian method for the consistent Monte-Carlo
 * solution of stochastic Lagrangian drift-diffusion models (2020), compare their method with these.
 *
 * <p>Arrays: a place and a value for each particle; a count for each node; or {@code fields[sample][node]}.
 *
 * <p>Classes: {@code StrongWalk}, {@code GlobalWalk} and {@code EulerianMonteCarlo} each hold their own simulation,
 * on the cells of a {@code Line}.
 */
package eddy.methods.montecarlo;
