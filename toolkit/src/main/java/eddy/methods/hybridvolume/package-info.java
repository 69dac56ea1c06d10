/**
 * Finite volumes for momentum and scalars, and continuous finite elements for the pressure. A step convects
 * explicitly, diffuses explicitly or implicitly, projects, and applies the sources of k and ε.
 *
 * <p>S. Busto, J. L. Ferrín, E. F. Toro and M. E. Vázquez-Cendón, J. Comput. Phys. 353 (2018) 169-192, for {@link
 * eddy.methods.hybridvolume.HybridVolume}; S. Busto, M. Dumbser and L. Río-Martín, Mathematics 9 (2021) 2972, for
 * {@link eddy.methods.hybridvolume.SemiImplicitHybrid}.
 *
 * <p>Arrays: {@code w[variable][node]} follows {@link eddy.flow.kit.Variables}. The nodes are the faces' centres on
 * simplices; on a Cartesian grid they are the cells' centres and then those of the boundary faces. The pressure is
 * on the vertices.
 *
 * <p>Classes: {@code ExplicitSimulation}, {@code TriangleSimulation} and {@code CartesianSimulation} take the
 * steps. Convection is in {@code DualFluxes} (on {@code CellBlocks}, by {@code Rows}) or {@code CartesianGrid},
 * with {@code AdvectiveForm} for scalars. Diffusion is in {@code ImplicitDiffusion} (on {@code Stencils}), the
 * projection in {@code PressureSystem} and {@code FaceProjection}, viscosity and turbulence in {@code Closure}, and
 * the boundary in {@code NodeConditions}.
 */
package eddy.methods.hybridvolume;
