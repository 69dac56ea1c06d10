/** Figures: XChart line charts, and pictures of the plane. It knows arrays and functions, not meshes or fields. */
package eddy.plot;
