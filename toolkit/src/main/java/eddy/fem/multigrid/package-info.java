/** Geometric multigrid on uniformly refined meshes, for any element and for mixed spaces. */
package eddy.fem.multigrid;
