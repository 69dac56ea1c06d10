/** Blocks of finite volume schemes: control volumes, numerical fluxes, limiters and reconstructions. */
package eddy.volumes;
