/**
 * A pressure correction scheme for constant or variable density. A step carries the scalars, updates the density,
 * predicts the velocity with centred convection on a diamond around each face, and projects it.
 *
 * <p>G. Ansanay-Alex, PhD thesis, Université de Provence (2009), HAL tel-00483598.
 *
 * <p>Arrays: a velocity has all faces' first components, then their second ones, and so on. The pressure and the
 * density have one value for each cell, and a scalar those of the cells and then of the boundary faces.
 *
 * <p>Classes: {@code Diamonds} has the geometry and {@code Walls} the boundary. {@code Correction} takes the step,
 * through {@code CarriedScalar}, {@code Fluid}, {@code Prediction} and {@code Projection}. {@code ImpulsiveStart}
 * prepares the first.
 */
package eddy.methods.lowmach;
