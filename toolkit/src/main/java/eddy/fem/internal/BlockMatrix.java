package eddy.fem.internal;

import eddy.linalg.RowBuilder;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/** The matrix of a discontinuous method: a dense block, row by row, for each cell and for each side of each interior face. */
public final class BlockMatrix {
    public final Mesh mesh;
    /** The rows of a block. */
    public final int rows;
    /** The columns of a block. */
    public final int columns;

    private final Faces faces;
    private final double[][] blocks;

    /** A matrix of zeros. */
    public BlockMatrix(Mesh mesh, int rows, int columns) {
        this.mesh = mesh;
        this.rows = rows;
        this.columns = columns;
        faces = mesh.faces();
        blocks = new double[mesh.cellCount() + 2 * faces.count()][];
    }

    private double[] block(int index) {
        if (blocks[index] == null) blocks[index] = new double[rows * columns];
        return blocks[index];
    }

    /** The block that couples a cell with itself. */
    public double[] cell(int cell) {
        return block(cell);
    }

    /** The block with the rows of the cell on one side of a face, and the columns of the cell on the same or the other side. */
    public double[] face(int face, int rowSide, int columnSide) {
        return block(rowSide == columnSide ? faces.cell(face, rowSide) : mesh.cellCount() + 2 * face + rowSide);
    }

    /** Adds weight × test × trialᵀ on a face. Each vector has the entries of side 0, then those of side 1. */
    public void add(int face, double weight, double[] test, double[] trial) {
        int sides = faces.isBoundary(face) ? 1 : 2;
        for (int a = 0; a < sides; a++) {
            for (int b = 0; b < sides; b++) {
                double[] block = face(face, a, b);
                for (int i = 0; i < rows; i++) {
                    double factor = weight * test[a * rows + i];
                    for (int j = 0; j < columns; j++) block[i * columns + j] += factor * trial[b * columns + j];
                }
            }
        }
    }

    /** Adds a multiple of one of its rows to a row in the making, with the columns moved by an offset. */
    public void addRow(int row, double factor, int offset, RowBuilder target) {
        int cell = row / rows;
        addRow(blocks[cell], row % rows, factor, offset + cell * columns, target);
        for (int k = 0; k < mesh.shape(cell).faceCount(); k++) {
            int f = faces.of(cell, k);
            int side = faces.cell(f, 0) == cell && faces.local(f, 0) == k ? 0 : 1;
            addRow(
                    blocks[mesh.cellCount() + 2 * f + side],
                    row % rows,
                    factor,
                    offset + faces.cell(f, 1 - side) * columns,
                    target);
        }
    }

    private void addRow(double @Nullable [] block, int i, double factor, int first, RowBuilder target) {
        if (block != null) for (int j = 0; j < columns; j++) target.add(first + j, factor * block[i * columns + j]);
    }

    /** The same matrix in compressed rows. */
    public SparseMatrix sparse() {
        return RowBuilder.build(mesh.cellCount() * rows, mesh.cellCount() * columns, (i, row) -> addRow(i, 1, 0, row));
    }
}
