/** Domains, and meshes in one to three dimensions. Arrays of points hold x, y and z for each, whatever the dimension. */
package eddy.mesh;
