/**
 * Velocities at the middles of the edges of triangles, with three ways to take the pressure gradient. Convection is
 * by centred finite volumes. A time step is implicit but for convection.
 *
 * <p>E. Chénier, E. Jamelot, C. Le Potier and A. Peitavy, Improved Crouzeix-Raviart scheme for the Stokes and
 * Navier-Stokes problem, arXiv 2303.10918 (2023).
 *
 * <p>Arrays: one vector holds u on all edges, then v, then the cells' pressures, then any pressures on vertices.
 * Place 3c + k is edge k of cell c.
 *
 * <p>Classes: {@code Triangles} has the geometry, {@code EdgeSystem} the linear terms and the boundaries, {@code
 * MultipointGradient} the third gradient, {@code DiamondConvection} the convection, and {@code EdgeSimulation} the
 * steps and the steady solve.
 */
package eddy.methods.crouzeixraviart;
