package eddy.mesh.internal;

import eddy.core.EddyException;
import eddy.core.internal.Output;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.mesh.CellMap;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Writes values on a mesh for ParaView. Each cell is of second order and has nodes of its own, so that jumps show.
 */
public final class VtuWriter {
    /** A quantity at a reference point of a cell. */
    public interface Values {
        /** One component. */
        double at(int component, int cell, double[] reference);
    }

    private final Mesh mesh;
    private final CellType[] types = Arrays.stream(Shape.values())
            .map(s -> CellType.vtk(CellType.vtkCode(s, true), EddyException::new))
            .toArray(CellType[]::new);
    private final int[] ends;
    private final StringBuilder pointData = new StringBuilder();

    /** A file of a mesh, without values yet. */
    public VtuWriter(Mesh mesh) {
        this.mesh = mesh;
        ends = IntStream.range(0, mesh.cellCount())
                .map(c -> mesh.shape(c).sharedNodes().length)
                .toArray();
        Arrays.parallelPrefix(ends, Math::addExact);
    }

    /** Adds a scalar (1 component) or a vector (3). */
    public VtuWriter add(String name, int components, Values values) {
        pointData.append(atNodes(name, components, values));
        return this;
    }

    private String atNodes(String name, int components, Values values) {
        ByteBuffer data = buffer(8.0 * components * ends[ends.length - 1]);
        for (int c = 0; c < ends.length; c++) {
            for (int node : types[mesh.shape(c).ordinal()].nodes())
                for (int k = 0; k < components; k++)
                    data.putDouble(values.at(k, c, mesh.shape(c).sharedNodes()[node]));
        }
        return array(name, "Float64", components, data);
    }

    private static ByteBuffer buffer(double bytes) {
        return ByteBuffer.allocate(Require.length("A VTU file's array", bytes + 8, 6))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong((long) bytes);
    }

    private static String integers(String name, int count, IntUnaryOperator value) {
        ByteBuffer data = buffer(4.0 * count);
        for (int i = 0; i < count; i++) data.putInt(value.applyAsInt(i));
        return array(name, "Int32", 1, data);
    }

    @SuppressWarnings("ByteBufferBackingArray")
    private static String array(String name, String type, int components, ByteBuffer data) {
        return "<DataArray type=\"" + type + "\" Name=\"" + Text.html(name)
                + (components > 1 ? "\" NumberOfComponents=\"" + components : "") + "\" format=\"binary\">"
                + Base64.getEncoder().encodeToString(data.array()) + "</DataArray>\n";
    }

    /** Writes the file, whose name ends in .vtu. */
    public void save(String file) {
        if (!Output.extension(file).equals("vtu"))
            throw new EddyException("Cannot save fields as \"" + file + "\". End the name in .vtu, .npz or .csv.");
        CellMap map = mesh.cellMap();
        int nodes = ends[ends.length - 1];
        Output.write(
                Path.of(file),
                "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n"
                        + "<Piece NumberOfPoints=\"" + nodes + "\" NumberOfCells=\"" + ends.length + "\">\n<Points>\n"
                        + atNodes("Points", 3, (k, c, p) -> map.at(c, p).coordinate(k)) + "</Points>\n<Cells>\n"
                        + integers("connectivity", nodes, i -> i) + integers("offsets", ends.length, c -> ends[c])
                        + integers("types", ends.length, c -> CellType.vtkCode(mesh.shape(c), true))
                        + "</Cells>\n<PointData>\n" + pointData
                        + "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
    }
}
