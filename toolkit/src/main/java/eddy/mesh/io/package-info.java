/** Mesh files. */
package eddy.mesh.io;
