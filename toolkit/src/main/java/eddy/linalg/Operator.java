package eddy.linalg;

/** A linear map, given by what it does to a vector. */
public interface Operator {
    /** Overwrites y with the image of x. The two are different arrays. */
    void apply(double[] x, double[] y);
}
