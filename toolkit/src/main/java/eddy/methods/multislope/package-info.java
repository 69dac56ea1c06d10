/**
 * Cell-centred finite volumes for transport. A step is explicit MUSCL convection, with a slope of its own towards
 * each neighbour, and then implicit diffusion by the scheme SUSHI.
 *
 * <p>G. Ansanay-Alex, PhD thesis, Université de Provence (2009), HAL tel-00483598.
 *
 * <p>Arrays: the state has one value for each cell. A vector of values adds those of the boundary faces.
 *
 * <p>Classes: {@code VolumeSimulation} takes the step and {@code Diffusion} its implicit part. The face values and
 * the diffusion's matrix are shared with the low-Mach method, in {@code eddy.volumes.internal}.
 */
package eddy.methods.multislope;
