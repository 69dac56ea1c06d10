package eddy.bench;

import static eddy.expr.Formulas.vector;

import eddy.core.internal.Parallel;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.particles.Swarm;
import eddy.particles.Tracking;
import java.util.function.Supplier;

/** Langevin particles on so many tetrahedra a side, on "all" threads or on "one". Its seconds are those of ten million crossings. */
public final class TrackingBench {
    private static final int PARTICLES = 500_000;

    private TrackingBench() {}

    private static long heap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    public static void main(String[] arguments) {
        int n = Integer.parseInt(arguments[1]);
        Mesh mesh = Domain.unitCube().tetrahedra(n).perturbed(0.15, 1);
        Tracking tracking = Tracking.in(mesh, vector(0, 0, 0)).langevin(1, 1).timeStep(1.0 / n);
        // A first swarm builds what the mesh caches.
        tracking.fill(1);
        long before = heap();
        Swarm swarm = tracking.fill(PARTICLES);
        long bytes = heap() - before;
        double least = Double.POSITIVE_INFINITY;
        for (int run = 0; run < 5; run++) {
            long start = System.nanoTime(), crossings = swarm.crossings();
            Supplier<Swarm> step = () -> swarm.until(swarm.time() + 2.0 / n);
            Swarm moved = arguments[0].equals("one") ? Parallel.serially(step) : step.get();
            least = Math.min(least, (System.nanoTime() - start) * 1e-2 / (moved.crossings() - crossings));
        }
        System.out.println("seconds " + least + " error "
                + Math.abs(swarm.moment("uu").value() - 1) + " bytes_per_particle " + bytes / PARTICLES);
    }
}
