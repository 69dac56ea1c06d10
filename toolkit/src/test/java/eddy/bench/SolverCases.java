package eddy.bench;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.expr.Formulas.minus;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.average;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onFaces;

import eddy.expr.Formula;
import eddy.fem.Equation;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Run;
import eddy.linalg.Eigenpair;
import eddy.linalg.RowBuilder;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.methods.taylorhood.TaylorHood;
import eddy.study.Data;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Eddy's side of the solver benchmarks, through the default path. Arguments: the case, its size, and for some a
 * variant.
 */
public final class SolverCases {
    private static final double L_SHAPE_ENERGY = 0.2140758036140825;

    private SolverCases() {}

    public static void main(String[] args) {
        int size = Integer.parseInt(args[1]);
        long start = System.nanoTime();
        String report =
                switch (args[0]) {
                    case "poisson" -> poisson(Domain.unitSquare().triangles(size), formula("sin(pi*x) * exp(y)"));
                    case "poisson3d" ->
                        poisson(Domain.unitCube().tetrahedra(size), formula("sin(pi*x) * exp(y) * cos(z)"));
                    case "interior-penalty" -> interiorPenalty(size);
                    case "cylinder" -> steady(size);
                    case "shedding" -> unsteady(size, Integer.parseInt(args[2]));
                    case "laplacian" -> factorise(size);
                    case "eigenvalues" -> eigenvalues(size);
                    case "adaptive" -> adaptive(size);
                    default -> throw new IllegalArgumentException("No case " + args[0]);
                };
        System.out.println(report + " seconds " + (System.nanoTime() - start) * 1e-9);
    }

    private static String poisson(Mesh mesh, Formula exact) {
        Space space = Space.lagrange(mesh, 2);
        Field u = Equation.of(
                        dot(grad(space.trial()), grad(space.test())),
                        minus(laplacian(exact)).times(space.test()))
                .dirichlet(exact)
                .solve();
        return "unknowns " + space.size() + " error " + u.errors(exact).get("L2");
    }

    private static String interiorPenalty(int n) {
        Space space = Space.discontinuous(Domain.unitSquare().triangles(n), 3);
        Formula exact = formula("sin(8*pi*x) * exp(y)");
        Formula u = space.trial();
        Formula v = space.test();
        double penalty = 40.0 * n;
        Formula inside = jump(u).times(jump(v))
                .times(penalty)
                .minus(dot(average(grad(u)), normal()).times(jump(v)))
                .minus(dot(average(grad(v)), normal()).times(jump(u)));
        Formula nitsche = v.times(penalty).minus(dot(grad(v), normal()));
        Field solution = Equation.of(
                        dot(grad(u), grad(v))
                                .plus(onFaces(inside))
                                .plus(onBoundary(u.times(nitsche)
                                        .minus(dot(grad(u), normal()).times(v)))),
                        minus(laplacian(exact)).times(v).plus(onBoundary(exact.times(nitsche))))
                .solve();
        return "unknowns " + space.size() + " error " + solution.errors(exact).get("L2");
    }

    private static Run<Flow, FlowSolution> cylinder(Mesh mesh, int degree, String peakSpeed) {
        return Flow.on(mesh)
                .viscosity(1e-3)
                .velocity("inlet", vector(peakSpeed + " * 4*y*(0.41 - y)/0.41^2", "0"))
                .noSlip("walls", "cylinder")
                .outflow("outlet")
                .using(TaylorHood.degree(degree));
    }

    private static String steady(int refinements) {
        FlowSolution s = cylinder(Data.mesh("cylinder-coarse").refined(refinements), 2, "0.3")
                .steady();
        return "unknowns " + s.unknowns() + " error "
                + Math.abs(500 * s.force("cylinder").x() / 5.57953523384 - 1);
    }

    private static String unsteady(int degree, int steps) {
        FlowSolution s = cylinder(Data.mesh("cylinder-coarse"), degree, "1.5*sin(pi*t/8)")
                .timeStep(8.0 / steps)
                .probe("drag", now -> 20 * now.force("cylinder").x())
                .probe("lift", now -> 20 * now.force("cylinder").y())
                .until(8);
        return "unknowns " + s.unknowns() + " drag_error "
                + Math.abs(s.history("drag").max() / 2.950921575 - 1) + " error "
                + Math.abs(s.history("lift").max() / 0.47795 - 1);
    }

    static SparseMatrix fivePoint(int n) {
        return RowBuilder.build(n * n, n * n, (i, row) -> {
            if (i >= n) row.add(i - n, -1);
            if (i % n > 0) row.add(i - 1, -1);
            row.add(i, 4);
            if (i % n < n - 1) row.add(i + 1, -1);
            if (i + n < n * n) row.add(i + n, -1);
        });
    }

    private static String factorise(int n) {
        SparseMatrix a = fivePoint(n);
        double[] ones = new double[n * n];
        Arrays.fill(ones, 1);
        double[] x = Solver.direct().solve(a, a.times(ones));
        Vectors.add(x, -1, ones);
        return "unknowns " + n * n + " error " + Vectors.maxNorm(x);
    }

    /** The ten lowest of the five-point matrix, against their closed form. */
    private static String eigenvalues(int n) {
        double[] ones = new double[n * n];
        Arrays.fill(ones, 1);
        List<Eigenpair> found = Eigenpair.smallest(fivePoint(n), SparseMatrix.diagonal(ones), 10);
        double[] line = IntStream.rangeClosed(1, 10)
                .mapToDouble(k -> Math.pow(2 * Math.sin(k * Math.PI / (2 * n + 2)), 2))
                .toArray();
        double[] exact = Arrays.stream(line)
                .flatMap(a -> Arrays.stream(line).map(b -> a + b))
                .sorted()
                .toArray();
        return "unknowns " + n * n + " error "
                + IntStream.range(0, 10)
                        .mapToDouble(k -> Math.abs(found.get(k).value() / exact[k] - 1))
                        .max()
                        .orElseThrow();
    }

    /**
     * Quadratics for -Δu = 1 in an L, until there are so many unknowns. The error is that of the energy, which is the
     * square of the H1 error.
     */
    private static String adaptive(int unknowns) {
        Mesh mesh = Domain.rectangle(-1, -1, 1, 1).triangles(4).keep(p -> p.x() < 0 || p.y() > 0, "corner");
        while (true) {
            Space space = Space.lagrange(mesh, 2);
            Field u = Equation.of(dot(grad(space.trial()), grad(space.test())), space.test())
                    .dirichlet(0)
                    .solve();
            if (space.size() >= unknowns)
                return "unknowns " + space.size() + " error "
                        + Math.abs(L_SHAPE_ENERGY - 2 * integral(u) + integral(dot(grad(u), grad(u))));
            mesh = mesh.bisected(u.errorIndicator(), 0.8);
        }
    }
}
