/**
 * Biquadratic velocities and bilinear pressures with streamline upwinding, whose weight differs between a cell's
 * end nodes and its centre nodes.
 *
 * <p>S. F. Tsai and T. W. H. Sheu, Finite-element analysis of incompressible Navier-Stokes equations involving exit
 * pressure boundary conditions (2000).
 *
 * <p>Arrays: one vector holds the velocity's components and then the pressure.
 *
 * <p>Classes: {@code NodalUpwind} has the weights and the terms at outlets; the shared {@code MixedSystem} and
 * {@code MixedSimulation} solve.
 */
package eddy.methods.nodalupwind;
