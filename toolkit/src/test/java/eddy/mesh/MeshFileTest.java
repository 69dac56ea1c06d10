package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.fem.Field;
import eddy.fem.Forms;
import eddy.fem.Space;
import eddy.mesh.internal.MeshFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.zip.DeflaterOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every sample is the unit square in two triangles. */
class MeshFileTest {
    /** With gaps in the numbering, an unused node, a clockwise cell, a cell in two groups, and a periodic link. */
    private static final String GMSH2 = """
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $PhysicalNames
            2
            1 7 "the inlet"
            2 8 "fluid"
            $EndPhysicalNames
            $Nodes
            5
            10 0 0 0
            20 1 0 0
            35 9 9 0
            3000000 1 1 0
            40 0 1.0D0 0
            $EndNodes
            $Elements
            4
            1 1 2 7 1 10 40
            2 2 2 8 1 10 20 3000000
            3 2 2 8 1 10 40 3000000
            4 2 2 9 1 10 40 3000000
            $EndElements
            $Periodic
            1
            1 2 1
            1
            20 10
            $EndPeriodic
            """;

    private static final String GMSH4 =
            "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 1 1 0\n1 0 0 0 0 1 0 1 7 0\n1 0 0 0 1 1 0 0 0\n$EndEntities\n$Nodes\n1 4 1 4\n2 1 0 4\n1 2 3 4\n0 0 0 1 0 0 1 1 0 0 1 0\n$EndNodes\n$Elements\n2 3 1 3\n1 1 1 1\n1 1 4\n2 1 2 2\n2 1 2 3\n3 1 3 4\n$EndElements\n";
    private static final String FREEFEM = "4 2 1\n0 0 1\n1 0 0\n1 1 0\n0 1 1\n1 2 3 0\n1 3 4 0\n4 1 7\n";
    private static final String MEDIT =
            "MeshVersionFormatted 2\n# by hand\nDimension\n3\nVertices 4\n0 0 2 0\n1 0 2 0\n1 1 2 0\n0 1 2 0\nCorners 1 1\nEdges 1\n1 4 7\nTriangles 2\n1 2 3 0\n1 3 4 0\nEnd\n";
    private static final String SU2 =
            "% a square\nNDIME= 2\nNELEM= 2\n5 0 1 2 0\n5 0 2 3 1\nNPOIN= 4 4\n0 0 0\n1 0 1\n1 1 2\n0 1 3\nNMARK= 1\nMARKER_TAG= 7\nMARKER_ELEMS= 1\n3 0 3\n";

    private static byte[] binaryGmsh() {
        ByteBuffer b = ByteBuffer.allocate(600).order(ByteOrder.BIG_ENDIAN);
        Consumer<String> text = s -> b.put(s.getBytes(StandardCharsets.US_ASCII));
        text.accept("$MeshFormat\n2.2 1 8\n\0\0\0\1\n$EndMeshFormat\n$Nodes\n4\n");
        for (int v = 0; v < 4; v++)
            b.putInt(v + 1)
                    .putDouble(v == 1 || v == 2 ? 1 : 0)
                    .putDouble(v > 1 ? 1 : 0)
                    .putDouble(0);
        text.accept("\n$EndNodes\n$Elements\n3\n");
        for (int i : new int[] {1, 1, 1, 1, 7, 1, 4, 2, 2, 0, 2, 1, 2, 3, 3, 1, 3, 4}) b.putInt(i);
        text.accept("\n$EndElements\n");
        return Arrays.copyOf(b.array(), b.position());
    }

    private static byte[] vtu(String format, boolean zlib) throws IOException {
        int[][] arrays = {
            {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}, {0, 1, 2, 0, 2, 3, 0, 3}, {3, 6, 8}, {5, 5, 3}, {0, 0, 7}
        };
        String[] names = {"Points", "connectivity", "offsets", "types", "CellEntityIds"};
        String[] tags = new String[5];
        StringBuilder appended = new StringBuilder();
        for (int k = 0; k < 5; k++) {
            ByteBuffer plain = ByteBuffer.allocate(4 * arrays[k].length);
            plain.asIntBuffer().put(arrays[k]);
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream out = zlib ? new DeflaterOutputStream(packed) : packed) {
                out.write(plain.array());
            }
            byte[] header = zlib
                    ? ByteBuffer.allocate(16)
                            .putInt(1)
                            .putInt(32768)
                            .putInt(plain.capacity())
                            .putInt(packed.size())
                            .array()
                    : ByteBuffer.allocate(4).putInt(packed.size()).array();
            String data = format.equals("ascii")
                    ? Arrays.toString(arrays[k]).replaceAll("\\D+", " ")
                    : format.equals("raw")
                            ? new String(header, StandardCharsets.ISO_8859_1)
                                    + packed.toString(StandardCharsets.ISO_8859_1)
                            : Base64.getEncoder().encodeToString(header)
                                    + Base64.getEncoder().encodeToString(packed.toByteArray());
            boolean inline = format.equals("ascii") || format.equals("binary");
            tags[k] = "<DataArray type='Int32' Name='" + names[k] + "' format='"
                    + (inline ? format + "'>" + data : "appended' offset='" + appended.length() + "'>")
                    + "</DataArray>\n";
            if (!inline) appended.append(data);
        }
        return ("<VTKFile type='UnstructuredGrid' byte_order='BigEndian'"
                        + (zlib ? " compressor='vtkZLibDataCompressor'" : "") + "><UnstructuredGrid><Piece><Points>"
                        + tags[0] + "</Points><Cells>" + tags[1] + tags[2] + tags[3] + "</Cells><CellData>" + tags[4]
                        + "</CellData></Piece></UnstructuredGrid>"
                        + (appended.isEmpty()
                                ? ""
                                : "<AppendedData encoding='" + format + "'>_" + appended + "\n</AppendedData>")
                        + "</VTKFile>")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    static List<byte[]> samples() throws IOException {
        List<byte[]> all = new ArrayList<>(List.of(
                binaryGmsh(),
                vtu("ascii", false),
                vtu("binary", false),
                vtu("binary", true),
                vtu("raw", false),
                vtu("raw", true),
                vtu("base64", true)));
        for (String text : List.of(GMSH2, GMSH4, FREEFEM, MEDIT, SU2)) {
            all.addAll(List.of(
                    text.getBytes(StandardCharsets.UTF_8),
                    ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_8),
                    text.getBytes(StandardCharsets.UTF_16)));
        }
        return all;
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("samples")
    void readsEachFormat(byte[] content) {
        Mesh mesh = MeshFile.read("f", content);
        assertEquals(List.of(2, 2, 4), List.of(mesh.dimension(), mesh.cellCount(), mesh.vertexCount()));
        assertEquals(1, mesh.measure(), 1e-14);
        assertEquals(
                new Vector(-1, 0),
                mesh.faces()
                        .areaVector(mesh.boundary(mesh.boundaryNames().get(0))[0])
                        .plus(new Vector(0, 0)));
    }

    @Test
    void regionsAndPeriodicLinks() {
        Mesh mesh = MeshFile.read("f", GMSH2.getBytes(StandardCharsets.UTF_8));
        assertEquals(List.of("fluid", "9"), mesh.regionNames());
        assertEquals(0.5, Forms.integral(mesh, Forms.onRegion(formula(1), "9")), 1e-14);
        assertEquals(List.of(new Vector(1, 0)), mesh.refined().periodic().periods());
        assertEquals(List.of(), mesh.periodic().boundaryNames());
    }

    @Property(tries = 4000, seed = "1")
    void aDamagedFileGivesAMeshOrAMessage(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        List<byte[]> samples = samples();
        byte[] content = samples.get(random.nextInt(samples.size()));
        for (int k = random.nextInt(3); k > 0; k--)
            content[random.nextInt(content.length)] =
                    random.nextBoolean() ? (byte) random.nextInt() : (byte) "0123456789- \n".charAt(random.nextInt(13));
        try {
            assertTrue(MeshFile.read(
                                    "f.x",
                                    Arrays.copyOf(
                                            content,
                                            random.nextInt(3) == 0 ? random.nextInt(content.length) : content.length))
                            .measure()
                    > 0);
        } catch (EddyException e) {
            assertTrue(e.getMessage().contains("f.x"), e.getMessage());
        }
    }

    @ParameterizedTest
    @EnumSource(names = "POINT", mode = EnumSource.Mode.EXCLUDE)
    void curvedMeshesAndFieldsComeBackFromTheirFiles(Shape shape, @TempDir Path folder) {
        Mesh mesh = List.of(Domain.interval(0, 1), Domain.unitSquare(), Domain.unitCube())
                .get(shape.dimension() - 1)
                .mesh(shape, 2)
                .curved()
                .mapped(vector("x + 0.2*x*y^2 + 0.1*x^2", "y + 0.1*x*z^2", "z + 0.2*x^2*y"));
        mesh.save(folder + "/m.msh");
        Field.save(
                folder + "/f.vtu",
                Map.of("a <\"name\"> & more", Space.lagrange(mesh, 1).zero()));
        assertEquals(mesh.toString(), Mesh.read(folder + "/m.msh").toString());
        assertArrayEquals(mesh.cellCentres(), Mesh.read(folder + "/m.msh").cellCentres(), 1e-14);
        assertArrayEquals(mesh.cellCentres(), Mesh.read(folder + "/f.vtu").cellCentres(), 1e-14);
    }

    @Test
    void errorsGiveTheFileAndLine(@TempDir Path folder) throws IOException {
        Consumer<String> read = text -> MeshFile.read("my.msh", text.getBytes(StandardCharsets.UTF_8));
        assertRefused(
                "my.msh, line 12: expected a number but found \"0,5\"",
                () -> read.accept(GMSH2.replace("20 1 0", "20 1 0,5")));
        assertRefused(
                "more than the file can hold", () -> read.accept(GMSH2.replace("$Nodes\n5", "$Nodes\n2000000000")));
        assertRefused("do not lie in a plane", () -> read.accept(GMSH2.replace("20 1 0 0", "20 1 0 1")));
        assertRefused("There is no file", () -> Mesh.read(folder + "/none.msh"));
        Files.writeString(folder.resolve("other.txt"), "0");
        assertRefused(
                "no document type",
                () -> read.accept("<!DOCTYPE VTKFile [<!ENTITY e SYSTEM '"
                        + folder.resolve("other.txt").toUri() + "'>]><VTKFile>&e;</VTKFile>"));
    }
}
