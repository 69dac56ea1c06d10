package eddy.linalg;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;

import dev.ludovic.netlib.blas.JavaBLAS;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Errors;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.Space;
import eddy.mesh.Domain;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The hot loops once the JIT compiler is done with them. The products are 512³, on one thread. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@State(Scope.Benchmark)
public class KernelBenchmark {
    private static final int N = 512;
    private static final int M = 2 * N + 8;

    private final double[] front = new SplittableRandom(1).doubles(M * M).toArray();
    private final Space space = Space.lagrange(Domain.unitSquare().triangles(128), 2);
    private final Formula exact = formula("sin(pi*x) * exp(y)");
    private final Form stiffness = Form.of(dot(grad(space.trial()), grad(space.test())));
    private final SparseMatrix matrix = stiffness.matrix();
    private final Field field = space.interpolate(exact);
    private final double[] x = field.values();
    private final double[] y = new double[space.size()];

    private double[] product(Tile tile) {
        return Parallel.serially(() -> {
            Product.subtract(tile, front, M, false, N, 2 * N, N, 2 * N, 0, N);
            return front;
        });
    }

    @Benchmark
    public double[] productVectorised() {
        return product(Tile.fastest());
    }

    @Benchmark
    public double[] productPlain() {
        return product(new Tile.Plain());
    }

    @Benchmark
    public double[] productNetlib() {
        JavaBLAS.getInstance().dgemm("N", "N", N, N, N, -1, front, N, M, front, N * M, M, 1, front, N * M + N, M);
        return front;
    }

    @Benchmark
    public SparseMatrix assembly() {
        return stiffness.matrix(matrix);
    }

    @Benchmark
    public Errors errors() {
        return field.errors(exact);
    }

    @Benchmark
    public double[] matrixTimesVector() {
        matrix.apply(x, y);
        return y;
    }
}
