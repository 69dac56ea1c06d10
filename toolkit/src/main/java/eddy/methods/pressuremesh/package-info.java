/**
 * Particles carry the velocity and the scalars, and the cells of a fixed mesh hold the pressure. A step diffuses
 * implicitly, moves the particles, solves for the pressure, corrects them, and removes and adds some.
 *
 * <p>K. C. Ng, T. W. H. Sheu and Y. H. Hwang, Comput. Methods Appl. Mech. Engrg. 305 (2016) 703-738.
 *
 * <p>Arrays: a particle's row is its place and then its {@link eddy.flow.kit.Variables}. The fits read the same as
 * columns, sorted by cell and followed by one particle on each boundary face.
 *
 * <p>Classes: {@code Layout} and {@code Stencils} hold what is fixed, {@code Points} the columns, and {@code Fit}
 * the least squares. {@code Projection} takes the step, through {@code Diffusion}, {@code Pressure} and {@code
 * Thinning}. {@code Fields} makes the solution.
 */
package eddy.methods.pressuremesh;
