package eddy.linalg;

/** The innermost kernel of a matrix product: a few rows by four columns, summed in registers. */
interface Tile {
    int COLUMNS = 4;

    /** The rows of a tile. */
    int rows();

    /** Subtracts a b from the tile at {@code c[at]}; a holds rows() numbers and b four for each of k steps. */
    void subtract(int k, double[] a, int aStart, double[] b, double[] c, int at, int stride);

    /** The vectorised kernel if the JVM was given {@code --add-modules jdk.incubator.vector}, else the plain one. */
    static Tile fastest() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() ? VectorTile.create() : new Plain();
    }

    /** The kernel in plain Java. */
    final class Plain implements Tile {
        @Override
        public int rows() {
            return 2;
        }

        @Override
        public void subtract(int k, double[] a, int aStart, double[] b, double[] c, int at, int stride) {
            double c00 = 0, c01 = 0, c02 = 0, c03 = 0, c10 = 0, c11 = 0, c12 = 0, c13 = 0;
            for (int p = 0; p < k; p++) {
                double a0 = a[aStart + 2 * p], a1 = a[aStart + 2 * p + 1];
                double b0 = b[4 * p], b1 = b[4 * p + 1], b2 = b[4 * p + 2], b3 = b[4 * p + 3];
                c00 += a0 * b0;
                c10 += a1 * b0;
                c01 += a0 * b1;
                c11 += a1 * b1;
                c02 += a0 * b2;
                c12 += a1 * b2;
                c03 += a0 * b3;
                c13 += a1 * b3;
            }
            c[at] -= c00;
            c[at + 1] -= c10;
            c[at + stride] -= c01;
            c[at + stride + 1] -= c11;
            c[at + 2 * stride] -= c02;
            c[at + 2 * stride + 1] -= c12;
            c[at + 3 * stride] -= c03;
            c[at + 3 * stride + 1] -= c13;
        }
    }
}
