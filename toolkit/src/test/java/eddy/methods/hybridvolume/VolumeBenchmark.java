package eddy.methods.hybridvolume;

import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Simulation;
import eddy.flow.kit.Variables;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.volumes.FaceDual;
import eddy.volumes.NumericalFlux;
import eddy.volumes.Reconstruction;

/**
 * LADER in a cube of 6 n³ tetrahedra. It takes "update", "serial-update" or "step" and n, and prints "key value"
 * pairs.
 */
public final class VolumeBenchmark {
    private VolumeBenchmark() {}

    private static String timed(int cells, Runnable step) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < 8 + 8_000_000 / cells; i++) {
            long start = System.nanoTime();
            step.run();
            least = Math.min(least, (System.nanoTime() - start) * 1e-9);
        }
        return "seconds " + least + " cells " + cells + " cell_updates_per_second " + cells / least;
    }

    /** The explicit stage alone: gradients, fluxes and the update of the nodes. */
    private static String update(Flow flow, Mesh mesh) {
        FaceDual dual = FaceDual.of(mesh);
        Variables variables = Variables.of(flow);
        DualFluxes fluxes = new DualFluxes(
                new CellBlocks(dual),
                variables.initial(dual.points()),
                Reconstruction.lader(),
                NumericalFlux.RUSANOV,
                true,
                new DualFluxes.Diffusion(variables, new double[0], false, false),
                new double[0][],
                null);
        return timed(mesh.cellCount(), () -> {
            fluxes.differentiate(0, 3);
            fluxes.advance(1e-5);
        });
    }

    /** Whole steps, and the memory that mesh and simulation hold. */
    private static String step(Flow flow, Mesh mesh) {
        Simulation<FlowSolution> simulation =
                HybridVolume.of(Reconstruction.lader()).start(flow, 1);
        System.gc();
        long bytes = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
        double dt = simulation.stableTimeStep();
        return timed(mesh.cellCount(), () -> simulation.step(0, dt)) + " bytes " + bytes;
    }

    public static void main(String[] arguments) {
        Mesh mesh = Domain.unitCube().tetrahedra(Integer.parseInt(arguments[1]));
        Formula u = Formulas.vector("sin(pi*y)", "sin(pi*z)", "sin(pi*x)");
        Flow flow = Flow.on(mesh).viscosity(1e-3).initial(u).velocity(u);
        System.out.println(
                switch (arguments[0]) {
                    case "update" -> update(flow, mesh);
                    case "serial-update" -> Parallel.serially(() -> update(flow, mesh));
                    case "step" -> step(flow, mesh);
                    default -> throw new IllegalArgumentException("There is no case " + arguments[0] + ".");
                });
    }
}
