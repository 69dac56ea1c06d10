package eddy.bench;

import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.methods.taylorhood.TaylorHood;
import eddy.plot.Curve;
import eddy.study.Data;
import java.util.Arrays;

/** Eddy's side of the benchmarks of flows in 3D, through the default path. Arguments: the case and its sizes. */
public final class Flows3d {
    private Flows3d() {}

    public static void main(String[] args) {
        int[] sizes = Arrays.stream(args).skip(1).mapToInt(Integer::parseInt).toArray();
        long start = System.nanoTime();
        String report =
                switch (args[0]) {
                    case "cube" -> cube(sizes[0], sizes[1]);
                    case "duct" -> duct();
                    case "beltrami" -> beltrami(sizes[0], sizes[1], sizes[2]);
                    case "tetrahedra" -> tetrahedra(sizes[0]);
                    default -> throw new IllegalArgumentException("No case " + args[0]);
                };
        System.out.println(report + " seconds " + (System.nanoTime() - start) * 1e-9);
    }

    private static FlowSolution driven(Mesh mesh, double reynolds) {
        return Flow.on(mesh)
                .viscosity(1 / reynolds)
                .velocity("top", vector(1, 0, 0))
                .noSlip()
                .using(TaylorHood.degree(2))
                .steady();
    }

    /** The largest error of u on the vertical centre line, at Re = 1000. */
    private static String cube(int cells, int cellsAcross) {
        FlowSolution s = driven(
                Domain.unitCube().graded("x", 12).graded("y", 12).graded("z", 8).hexahedra(cells, cells, cellsAcross),
                1000);
        Curve reference = Data.curve("albensoeder2005-u", "y", "u");
        double error = Arrays.stream(reference.x())
                .map(y -> Math.abs(s.velocity().at(0.5, y, 0.5).x() - reference.at(y)))
                .max()
                .orElseThrow();
        return "unknowns " + s.unknowns() + " error " + error;
    }

    /** Schäfer and Turek's 3D-1Z, with the relative errors of the drag and the lift. */
    private static String duct() {
        FlowSolution s = Flow.on(Data.mesh("cylinder-3d"))
                .viscosity(1e-3)
                .velocity("inlet", vector("16*0.45*y*z*(0.41 - y)*(0.41 - z)/0.41^4", "0", "0"))
                .noSlip("walls", "cylinder")
                .outflow("outlet")
                .using(TaylorHood.degree(2))
                .steady();
        Vector coefficients = s.force("cylinder").times(2 / (0.2 * 0.2 * 0.1 * 0.41));
        return "unknowns " + s.unknowns() + " error " + Math.abs(coefficients.x() / 6.18533 - 1) + " lift_error "
                + Math.abs(coefficients.y() / 0.009401 - 1);
    }

    /** Ethier and Steinman's flow up to t = 1, with the relative L2 error of the velocity. */
    private static String beltrami(int degree, int cells, int steps) {
        Formula exact = vector(part("x", "y", "z"), part("y", "z", "x"), part("z", "x", "y"))
                .times(formula("-a*exp(-0.1*d^2*t)"))
                .with("a", Math.PI / 4)
                .with("d", Math.PI / 2);
        FlowSolution s = Flow.on(Domain.box(-1, -1, -1, 1, 1, 1))
                .viscosity(0.1)
                .initial(exact)
                .velocity(exact)
                .using(TaylorHood.degree(degree))
                .resolution(cells)
                .timeStep(1.0 / steps)
                .until(1);
        return "unknowns " + s.unknowns() + " error "
                + s.velocity().errors(exact).get("L2") / s.velocity().norm();
    }

    private static String part(String x, String y, String z) {
        return "exp(a*" + x + ")*sin(a*" + y + " + d*" + z + ") + exp(a*" + z + ")*cos(a*" + x + " + d*" + y + ")";
    }

    /** The driven cube at Re = 100, on tetrahedra whose vertices are moved at random. */
    private static String tetrahedra(int cells) {
        return "unknowns "
                + driven(Domain.unitCube().tetrahedra(cells).perturbed(0.2, 1), 100)
                        .unknowns();
    }
}
