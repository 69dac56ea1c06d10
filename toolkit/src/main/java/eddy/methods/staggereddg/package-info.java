/**
 * Discontinuous polynomials on triangles, with gradients on the staggered cells around the edges. Each Runge-Kutta
 * stage follows trajectories back for convection, and then solves for diffusion and pressure.
 *
 * <p>M. Tavelli and W. Boscheri, A new class of efficient high order semi-Lagrangian IMEX discontinuous Galerkin
 * methods on staggered unstructured meshes.
 *
 * <p>Arrays: {@code q[field][cell * size + mode]}, with modes that are orthonormal in the mean. A flow's fields
 * follow {@link eddy.flow.kit.Variables}.
 *
 * <p>Classes: {@code Triangles} has the basis and {@code Staggering} the matrices; {@code Transfers} has the operators
 * that need none. {@code Stages} takes the step,
 * with {@code Walker} for the trajectories; {@code FlowStages} and {@code TransportStages} add the implicit stage,
 * through {@code Diffusion} and {@code Projection}.
 */
package eddy.methods.staggereddg;
