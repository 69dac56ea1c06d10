/** Clouds of points in the plane, their neighbours, kernels, and meshfree operators. */
package eddy.particles;
