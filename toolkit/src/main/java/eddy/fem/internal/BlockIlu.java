package eddy.fem.internal;

import eddy.core.NotFiniteException;
import eddy.core.internal.IntList;
import eddy.core.internal.Require;
import eddy.linalg.Operator;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Incomplete LU factors of a block matrix in which only the diagonal blocks change. The cells are swept from left to
 * right. Reading the factors takes most of the time, so they are kept in single precision; flexible GMRES still reaches
 * any tolerance.
 */
public final class BlockIlu implements Operator {
    private static final Blocks BLOCKS = Blocks.fastest();

    private final Faces faces;
    private final Mesh mesh;
    private final int n;
    /** The cell at each step of the sweep, and each cell's step. */
    private final int[] order, stepOf;
    /**
     * A panel for each step of the forward sweep, and then for each of the backward one. The first has the inverse pivot,
     * and both have minus its products with the blocks towards the cells that are done.
     */
    private final float[] panels;

    private final int[] panelStart;
    private final int[][] sources;
    /** For each step its right-hand side and its solution, and at the end a vector of zeros. */
    private final float[] vectors;

    private final int stride;

    /** Makes room for the factors of a mesh's matrices with square blocks of a size. */
    public BlockIlu(Mesh mesh, int size) {
        this.mesh = mesh;
        faces = mesh.faces();
        n = size;
        stride = (n + Blocks.SLACK - 1) / Blocks.SLACK * Blocks.SLACK;
        double[] centres = mesh.cellCentres();
        order = IntStream.range(0, mesh.cellCount())
                .boxed()
                .sorted(Comparator.comparingDouble(c -> (float) centres[3 * c]))
                .mapToInt(c -> c)
                .toArray();
        stepOf = new int[order.length];
        for (int step = 0; step < order.length; step++) stepOf[order[step]] = step;
        double blocks = order.length + 2.0 * faces.interior().length;
        panels = new float[Require.length("Incomplete factors", blocks * n * n + Blocks.SLACK, 4)];
        vectors = new float[stride * (2 * order.length + 1)];
        sources = new int[2 * order.length][];
        panelStart = new int[sources.length + 1];
        for (int panel = 0; panel < sources.length; panel++) {
            sources[panel] = sourcesOf(panel);
            panelStart[panel + 1] = panelStart[panel] + n * n * sources[panel].length;
        }
    }

    private int[] sourcesOf(int panel) {
        boolean forward = panel < order.length;
        int step = forward ? panel : 2 * order.length - 1 - panel, c = order[step];
        IntList found = new IntList();
        if (forward) found.add(rightSide(step));
        for (int k = 0; k < mesh.shape(c).faceCount(); k++) {
            int other = faces.beyond(c, k);
            if (other >= 0 && (forward ? stepOf[other] < step : stepOf[other] > step))
                found.add(solution(stepOf[other]));
        }
        return found.toArray();
    }

    private int rightSide(int step) {
        return stride * step;
    }

    private int solution(int step) {
        return stride * (order.length + step);
    }

    /** Factorises a matrix, which it overwrites. Each cell's right-hand side will be multiplied by a scale. */
    public void factorise(BlockMatrix a, double[] scales) {
        DMatrixRMaj product = new DMatrixRMaj(n, n);
        for (int step = 0; step < order.length; step++) {
            int c = order[step];
            DMatrixRMaj pivot = wrap(a.cell(c));
            if (!CommonOps_DDRM.invert(pivot)) throw new NotFiniteException("A cell's equations are singular.");
            int lower = keep(scales[c], pivot, panelStart[step]), upper = panelStart[2 * order.length - 1 - step];
            for (int k = 0; k < mesh.shape(c).faceCount(); k++) {
                int f = faces.of(c, k), side = faces.sideOf(c, k), other = faces.beyond(c, k);
                if (other < 0 || other == c) continue;
                CommonOps_DDRM.mult(pivot, wrap(a.face(f, side, 1 - side)), product);
                if (stepOf[other] < step) {
                    lower = keep(-1, product, lower);
                } else {
                    upper = keep(-1, product, upper);
                    CommonOps_DDRM.multAdd(-1, wrap(a.face(f, 1 - side, side)), product, wrap(a.cell(other)));
                }
            }
        }
    }

    private DMatrixRMaj wrap(double[] block) {
        return DMatrixRMaj.wrap(n, n, block);
    }

    /** Stores a multiple of a block, and returns where the next one goes. */
    private int keep(double factor, DMatrixRMaj block, int at) {
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++) panels[at + j * n + i] = (float) (factor * block.data[i * n + j]);
        return at + n * n;
    }

    /** Solves for a right-hand side whose norm is about 1, as that of GMRES is. */
    @Override
    public void apply(double[] b, double[] x) {
        int steps = order.length, zeros = solution(steps);
        for (int step = 0; step < steps; step++)
            for (int i = 0; i < n; i++) vectors[rightSide(step) + i] = (float) b[order[step] * n + i];
        for (int step = 0; step < steps; step++)
            BLOCKS.multiplyAdd(panels, panelStart[step], n, sources[step], vectors, zeros, solution(step));
        for (int step = steps - 1, panel = steps; step >= 0; step--, panel++)
            BLOCKS.multiplyAdd(panels, panelStart[panel], n, sources[panel], vectors, solution(step), solution(step));
        for (int step = 0; step < steps; step++)
            for (int i = 0; i < n; i++) x[order[step] * n + i] = vectors[solution(step) + i];
    }
}
