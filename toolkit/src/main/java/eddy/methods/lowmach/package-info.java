/** A pressure correction scheme for flows of constant or variable density, with convection on diamond cells. */
package eddy.methods.lowmach;
