/**
 * A step diffuses explicitly by compact differences, moves a particle from each cell's centre, fits the centres to
 * the particles by moving least squares, and projects.
 *
 * <p>R. K.-S. Liu, K.-C. Ng and T. W.-H. Sheu, A new high-order particle method for solving high Reynolds number
 * incompressible flows (2018).
 *
 * <p>Arrays: each variable has the cells' centres row by row, inside a frame of one more point that lies on the
 * boundary.
 *
 * <p>Classes: {@code Lattice} has the points, and {@code Quantity} one variable with its sides. {@code Remeshing}
 * takes the step, through {@code Fits} (or {@code VectorFits}) and {@code Projection}, which falls back on the
 * {@code SeparableSolver} where no transform fits.
 */
package eddy.methods.remeshed;
