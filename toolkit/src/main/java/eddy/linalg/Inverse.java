package eddy.linalg;

/** A solver that is ready for one matrix, and may be given many right-hand sides, by one thread at a time. */
public interface Inverse {
    /** Solves A x = b. An iterative solver starts from the x that it is given. */
    void solve(double[] b, double[] x);

    /** The solution of A x = b. */
    default double[] solve(double[] b) {
        double[] x = new double[b.length];
        solve(b, x);
        return x;
    }

    /** The iterations or refinement steps of the last solve. */
    int iterations();
}
