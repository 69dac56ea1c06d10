package eddy.linalg;

import eddy.core.internal.Internal;

/** The fastest {@link Tile}, for other packages. */
@Internal
public final class TileProduct {
    /** The columns of a tile. */
    public static final int COLUMNS = Tile.COLUMNS;

    private final Tile tile = Tile.fastest();

    /** It holds no data. */
    public TileProduct() {}

    /** The rows of a tile. */
    public int rows() {
        return tile.rows();
    }

    /** Subtracts a b from the tile at {@code c[at]}; a holds rows() numbers and b four for each of k steps. */
    public void subtract(int k, double[] a, int aStart, double[] b, double[] c, int at, int stride) {
        tile.subtract(k, a, aStart, b, c, at, stride);
    }
}
