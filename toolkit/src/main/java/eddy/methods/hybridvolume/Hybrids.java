package eddy.methods.hybridvolume;

import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;

import eddy.core.Vector;
import eddy.fem.Field;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.Features;
import eddy.flow.kit.Variables;
import eddy.mesh.Shape;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** What the hybrid methods have in common. */
final class Hybrids {
    private Hybrids() {}

    /** What the methods handle in common. */
    static Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW,
                Features.OPENINGS,
                Features.HEAT,
                Set.of(
                        Feature.MESH,
                        Feature.STOKES,
                        Feature.NO_VISCOSITY,
                        Feature.SLIP,
                        Feature.NO_DIFFUSION,
                        Feature.TURBULENCE,
                        Feature.STRESS_WITHOUT_TRANSPOSE));
    }

    /** Why finite volumes that are built on simplices cannot solve a flow, if they cannot. */
    static Optional<String> objection(Flow flow, boolean needsSimplices) {
        if (!flow.convects() && Variables.of(flow).count() > flow.geometry().dimension())
            return Optional.of("it carries no scalars in a Stokes flow");
        if (needsSimplices
                && flow.geometry().isMesh()
                && !flow.geometry().sample().shapes().stream().allMatch(Shape::isSimplex))
            return Optional.of("it needs triangles or tetrahedra; in 2D use mesh.triangulated()");
        return Optional.empty();
    }

    /** The force on a boundary, if each of its faces has a site: their viscous forces, and that of the pressure. */
    static Optional<Vector> force(String name, BoundarySites walls, double[][] viscous, Field pressure) {
        BitSet faces = new BitSet();
        for (int f : pressure.mesh().boundary(name)) faces.set(f);
        int[] sites = IntStream.range(0, walls.count())
                .filter(s -> faces.get(walls.face(s)))
                .toArray();
        if (sites.length < faces.cardinality()) return Optional.empty();
        double[] force = new double[viscous.length];
        for (int axis = 0; axis < force.length; axis++) {
            for (int site : sites) force[axis] += viscous[axis][site];
            force[axis] += integral(onBoundary(pressure.times(normal().component(axis)), name));
        }
        return Optional.of(Vector.of(force));
    }

    /**
     * In the plane, the velocity's two components diffuse together, as equation 0. This gives an equation's first
     * variable.
     */
    static int firstVariable(int equation) {
        return equation == 0 ? 0 : equation + 1;
    }
}
