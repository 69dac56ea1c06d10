package eddy.notebook.internal;

import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;

/**
 * Runs a short notebook without a kernel, so that the JVM can archive the classes that every notebook loads. The
 * archive holds them parsed and verified, but no compiled code.
 */
final class Rehearsal {
    private static final String CELL = """
            var exact = formula("sin(x) * exp(y)");
            var space = Space.lagrange(Domain.unitSquare().triangles(8), 2);
            var poisson = Equation.of(dot(grad(space.trial()), grad(space.test())), minus(laplacian(exact)).times(space.test()));
            var equation = poisson.dirichlet(exact);
            equation.solver(Solver.cg(equation.assemble().multigrid())).solve().errors(exact).toString();
            var cavity = Flow.on(space.mesh()).viscosity(1).noSlip().velocity("top", vector(1, 0));
            cavity.using(TaylorHood.degree(2)).steady().force("top").toString();
            cavity.using(TaylorHood.degree(2)).timeStep(0.1).until(0.2).toString();
            """;

    private Rehearsal() {}

    public static void main(String[] arguments) {
        try (JShell shell = JShell.builder().executionEngine("local").build()) {
            for (String rest = Host.imports() + CELL; !rest.isBlank(); ) {
                CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
                for (SnippetEvent event : shell.eval(next.source())) {
                    if (event.status() == Snippet.Status.REJECTED || event.exception() != null)
                        throw new IllegalStateException(next.source(), event.exception());
                }
                rest = next.remaining();
            }
        }
    }
}
