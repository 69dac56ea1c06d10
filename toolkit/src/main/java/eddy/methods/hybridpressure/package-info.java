/**
 * The velocity lives on a fixed cloud that fits the walls, and takes Adams-Bashforth steps. The pressure lives on a
 * uniform grid over fluid and solids, where transforms solve for it while a force keeps the solids at rest.
 *
 * <p>J. Fang, A fast hybrid pressure-correction algorithm for simulating incompressible flows by projection
 * methods, Algorithms 16 (2023) 287.
 *
 * <p>Arrays: {@code u[axis][point]} on the cloud; an extended array adds virtual points in the solids. The pressure
 * has the grid's cells row by row.
 *
 * <p>Classes: {@code FixedPoints} takes the step. Its {@code Projection} is the {@code ImmersedProjection}, on the
 * rectangle of an {@code Extension}, or the paper's reference, the {@code CollocatedProjection}.
 */
package eddy.methods.hybridpressure;
