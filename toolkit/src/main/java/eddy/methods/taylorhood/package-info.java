/**
 * The reference method for flows: continuous velocities of degree k and pressures of degree k - 1. A steady flow is
 * found by Newton's method, and a time step is implicit BDF2.
 *
 * <p>C. Taylor and P. Hood, A numerical solution of the Navier-Stokes equations using the finite element technique,
 * Computers and Fluids 1 (1973).
 *
 * <p>Arrays: one vector holds the velocity's components, then the pressure, then each scalar.
 *
 * <p>Classes: {@code TaylorHood} only chooses the spaces, and uses nothing but public types. {@link
 * eddy.flow.kit.MixedElements} does the rest.
 */
package eddy.methods.taylorhood;
