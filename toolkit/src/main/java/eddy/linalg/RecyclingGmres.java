package eddy.linalg;

import eddy.core.Progress;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Internal;
import eddy.expr.internal.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Flexible GMRES in its "simpler" form, A Z = C R with orthonormal C and triangular R, which holds for any right-hand
 * side. So a solve starts with the directions Z of those before it, and need not find the hard modes again. It
 * minimises a weighted norm of the residual.
 */
@Internal
public final class RecyclingGmres {
    /** A residual that has shrunk less than this would give nearly the last direction again. */
    private static final double STAGNANT = 0.9;
    /** A solve has stalled if so many iterations do not halve its residual. */
    private static final int PATIENCE = 150;

    /** About the most iterations that a solve takes if all goes well. */
    private static final int USUAL = 40;

    private final Operator a, preconditioner;
    private final double[] weights, residual, unweighted;
    private final List<double[]> directions, images;
    /** The columns of R, and the right-hand side's part along each image. */
    private final double[][] triangle;

    private final double[] parts;
    private int kept;
    private DoubleList history = new DoubleList();

    /** The memory of the directions, which solvers of one size can use one after another. */
    @Internal
    public static final class Store {
        private final List<double[]> directions = new ArrayList<>(), images = new ArrayList<>();

        /** It is empty at first. */
        public Store() {}
    }

    /** With a weight for each equation, and room for so many directions, after which it starts afresh. */
    public RecyclingGmres(Operator a, Operator preconditioner, double[] weights, int room) {
        this(a, preconditioner, weights, room, new Store());
    }

    /** The same in memory that earlier solvers have used. */
    public RecyclingGmres(Operator a, Operator preconditioner, double[] weights, int room, Store store) {
        directions = store.directions;
        images = store.images;
        this.a = a;
        this.preconditioner = preconditioner;
        this.weights = weights;
        residual = new double[weights.length];
        unweighted = new double[weights.length];
        triangle = new double[room][room];
        parts = new double[room];
    }

    /** Drops the directions, so that the next solve does not depend on the earlier ones. */
    public void forget() {
        kept = 0;
    }

    /** The last solve's residuals, at its start and after each iteration. */
    public double[] residuals() {
        return history.toArray();
    }

    /** The weighted norm of a vector. */
    public double norm(double[] r) {
        Lanes.multiply(unweighted, r, weights, r.length);
        return Vectors.norm(unweighted);
    }

    /** The weighted distance of a vector from the residual that the last solve has left. */
    public double distanceFromResidual(double[] r) {
        Lanes.multiply(unweighted, r, weights, r.length);
        Vectors.add(unweighted, -1, residual);
        return Vectors.norm(unweighted);
    }

    /** Solves from zero, and tells whether the residual fell to this part of b. The result may overwrite b. */
    public boolean solve(double[] b, double[] x, double tolerance, int limit) {
        Lanes.multiply(residual, b, weights, b.length);
        Arrays.fill(x, 0);
        double goal = tolerance * Vectors.norm(residual);
        for (int k = 0; k < kept; k++) project(k);
        // Room runs out less harmfully between two solves than in the middle of one.
        if (parts.length - kept < Math.min(parts.length / 2, USUAL)) {
            addSolution(x);
            forget();
        }
        double size = Vectors.norm(residual), before = Double.POSITIVE_INFINITY;
        history = new DoubleList();
        history.add(size);
        for (int count = 0; size > goal && count < limit; count++) {
            Progress.checkInterrupt();
            if (count >= PATIENCE && size > history.get(count - PATIENCE) / 2) break;
            if (kept == parts.length) {
                addSolution(x);
                forget();
            }
            if (!extend(kept == 0 || size < STAGNANT * before ? residual : images.get(kept - 1))) break;
            project(kept++);
            before = size;
            size = Vectors.norm(residual);
            history.add(size);
        }
        addSolution(x);
        return size <= goal && Double.isFinite(size);
    }

    /** Makes the next direction from a weighted vector; false if it adds nothing. */
    private boolean extend(double[] from) {
        if (directions.size() == kept) {
            directions.add(new double[weights.length]);
            images.add(new double[weights.length]);
        }
        double[] image = images.get(kept), column = triangle[kept];
        Lanes.divide(unweighted, from, weights, from.length);
        preconditioner.apply(unweighted, directions.get(kept));
        a.apply(directions.get(kept), image);
        Lanes.multiply(image, image, weights, image.length);
        double whole = Vectors.norm(image);
        for (int k = 0; k < kept; k++) {
            column[k] = Vectors.dot(image, images.get(k));
            Vectors.add(image, -column[k], images.get(k));
        }
        column[kept] = Vectors.norm(image);
        if (!(column[kept] > 1e-12 * whole)) return false;
        Vectors.combine(image, 1 / column[kept], image, 0, image);
        return true;
    }

    private void project(int k) {
        parts[k] = Vectors.dot(residual, images.get(k));
        Vectors.add(residual, -parts[k], images.get(k));
    }

    private void addSolution(double[] x) {
        for (int k = kept - 1; k >= 0; k--) {
            double amount = parts[k] / triangle[k][k];
            for (int i = 0; i < k; i++) parts[i] -= triangle[k][i] * amount;
            Vectors.add(x, amount, directions.get(k));
        }
    }
}
