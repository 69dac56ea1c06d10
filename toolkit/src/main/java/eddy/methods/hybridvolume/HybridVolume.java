package eddy.methods.hybridvolume;

import eddy.core.internal.Require;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.mesh.Shape;
import eddy.volumes.NumericalFlux;
import eddy.volumes.Reconstruction;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * The projection method of Busto, Ferrín, Toro and Vázquez-Cendón (2018) on triangles or tetrahedra. Explicit finite volumes
 * on the face-based dual mesh advance momentum, k, ε and species; continuous linear elements give the pressure's increment.
 */
public final class HybridVolume implements FlowMethod {
    private final Reconstruction reconstruction;
    private final NumericalFlux flux;
    private final boolean twoPoint;
    private final double cfl;

    private HybridVolume(Reconstruction reconstruction, NumericalFlux flux, boolean twoPoint, double cfl) {
        this.reconstruction = reconstruction;
        this.flux = flux;
        this.twoPoint = twoPoint;
        this.cfl = cfl;
    }

    /** With this reconstruction, Rusanov's flux, and diffusion by the cells' Galerkin gradients. */
    public static HybridVolume of(Reconstruction reconstruction) {
        return new HybridVolume(reconstruction, NumericalFlux.RUSANOV, false, Double.NaN);
    }

    /** With another numerical flux. */
    public HybridVolume flux(NumericalFlux other) {
        return new HybridVolume(reconstruction, other, twoPoint, cfl);
    }

    /** With only the orthogonal part of the diffusive flux, which is consistent only on equilateral cells. */
    public HybridVolume twoPointDiffusion() {
        return new HybridVolume(reconstruction, flux, true, cfl);
    }

    /**
     * With the paper's time step CFL L² / (2 |u| L + D), where L is a control volume's measure over its surface. L is far
     * below the cells' size, so that numbers above 1 are stable.
     */
    public HybridVolume courant(double number) {
        return new HybridVolume(reconstruction, flux, twoPoint, Require.positive("CFL number", number));
    }

    @Override
    public String name() {
        return "HybridVolume(" + reconstruction.kind().name().toLowerCase(Locale.ROOT)
                + (twoPoint ? ",two-point)" : ")");
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = Carried.features();
        features.addAll(List.of(Feature.THREE_DIMENSIONS, Feature.BODIES));
        return features;
    }

    @Override
    public double order() {
        return twoPoint ? 0 : reconstruction.kind() == Reconstruction.Kind.LADER ? 2 : 1;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return Carried.objection(flow, true);
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        return new ExplicitSimulation(
                flow,
                flow.geometry().mesh(resolution, Shape.TRIANGLE, Shape.TETRAHEDRON),
                reconstruction,
                flux,
                twoPoint,
                cfl);
    }

    @Override
    public String toString() {
        return name();
    }
}
