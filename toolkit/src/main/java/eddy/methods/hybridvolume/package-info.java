/** Hybrid methods: finite volumes carry momentum and scalars, and continuous finite elements give the pressure. */
package eddy.methods.hybridvolume;
