/** Cell-centred finite volumes for transport: multislope MUSCL convection with SUSHI diffusion. */
package eddy.methods.multislope;
