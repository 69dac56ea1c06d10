package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.core.internal.Warnings;
import eddy.fem.Space;
import eddy.mesh.internal.MeshFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files as other programs write them, and with other options. */
class OtherWritersTest {
    private static final String OLD = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";

    private final List<String> warnings = new ArrayList<>();

    private Mesh read(String name, String text) {
        return Warnings.gather(warnings, () -> MeshFile.read(name, text.getBytes(StandardCharsets.UTF_8)));
    }

    /** A triangle whose lower edge is the parabola y = -x (1 - x), which adds 1/6 to its area. */
    @Test
    void higherOrdersAreReducedWithAWarning() {
        List<Vector> corners = List.of(new Vector(0, 0), new Vector(1, 0), new Vector(0, 1));
        for (int order = 3; order <= 5; order++) {
            List<Vector> nodes = new ArrayList<>(corners);
            for (int edge = 0; edge < 3; edge++) {
                for (int k = 1; k < order; k++) {
                    double s = (double) k / order;
                    Vector p = corners.get(edge)
                            .times(1 - s)
                            .plus(corners.get((edge + 1) % 3).times(s));
                    nodes.add(edge == 0 ? new Vector(s, -s * (1 - s)) : p);
                }
            }
            StringBuilder text = new StringBuilder(OLD + "$Nodes\n" + nodes.size() + "\n"), cell = new StringBuilder();
            for (int i = 0; i < nodes.size(); i++) {
                text.append(i + 1 + " " + nodes.get(i).x() + " " + nodes.get(i).y() + " 0\n");
                cell.append(" " + (i + 1));
            }
            Mesh mesh = read(
                    "a.msh",
                    text + "$EndNodes\n$Elements\n1\n1 " + (14 + 2 * order) + " 0" + cell + "\n$EndElements\n");
            assertEquals(0.5 + 1.0 / 6, mesh.measure(), 1e-14);
            assertTrue(warnings.remove(0).contains("order " + order));
        }
    }

    @Test
    void parametricNodesInAnotherPlane() {
        Mesh mesh = read("a.msh", OLD + """
                $ParametricNodes
                3
                1 0 5 0 0 1
                2 2 5 0 1 1 0.5
                3 0 5 3 2 1 0.1 0.2
                $EndParametricNodes
                $Elements
                1
                1 2 0 1 2 3
                $EndElements
                """);
        assertEquals(new Vector(2, 3), mesh.upper());
        assertTrue(warnings.get(0).contains("y along (0, 0, 1)"), warnings.get(0));
    }

    @Test
    void aBorderBetweenPartitionsIsNoBoundary() {
        String head = """
                $MeshFormat
                4.1 0 8
                $EndMeshFormat
                $PartitionedEntities
                2
                0
                0 1 2 0
                5 2 1 2 1 2 0 0 0 1 1 0 1 7 0
                2 2 1 1 1 0 0 0 1 1 0 1 7 0
                3 2 1 1 2 0 0 0 1 1 0 1 7 0
                $EndPartitionedEntities
                $Nodes
                1 4 1 4
                2 2 0 4
                1 2 3 4
                0 0 0 1 0 0 1 1 0 0 1 0
                $EndNodes
                $Elements
                """;
        Mesh mesh = read("a.msh", head + "3 3 1 3\n1 5 1 1\n1 1 3\n2 2 2 1\n2 1 2 3\n2 3 2 1\n3 1 3 4\n$EndElements\n");
        assertEquals(List.of(), mesh.boundaryNames());
        assertEquals(2, mesh.region("7").length);
        assertRefused("one of 2 partitions", () -> read("a.msh", head + "1 1 1 1\n2 2 2 1\n2 1 2 3\n$EndElements\n"));
    }

    @Test
    void listedFormatsAreReadByWhatTheyHold() {
        String nodes =
                "MeshVersionFormatted 2\nDimension 2\nVertices\n8\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n.5 -.3 0\n1 .5 0\n.5 1 0\n0 .5 0\n";
        assertEquals(
                1.2,
                read("a.mesh", nodes + "Quadrilaterals\n1\n1 2 3 4 5 6 7 8 1\nEnd\n")
                        .measure(),
                1e-14);
        assertRefused("are not read", () -> read("a.mesh", nodes + "Triangles\n1\n1 2 3 1\n1 3 4 1\nEnd\n"));
        String su2 = "NDIME= 2\nInner elements\nNELEM= 2\n5 0 1 2\n5 0 2 3\nNPOIN= 4\n0 0\n1 0\n1 1\n0 1\n";
        assertEquals(1, read("a.su2", su2).measure(), 1e-14);
        assertRefused("count above", () -> read("a.su2", su2.replace("NELEM= 2", "NELEM= 1")));
        assertRefused(
                "count above", () -> read("a.su2", su2 + "NMARK= 1\nMARKER_TAG= a\nMARKER_ELEMS= 1\n3 0 1\n3 1 2\n"));
    }

    @Test
    void lagrangeCellsAndLabels() {
        Mesh mesh = read("a.vtu", """
                <VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece>
                <Points><DataArray format="ascii">0 0 0 1 0 0 0 1 0 .5 -.3 0 .5 .5 0 0 .5 0 1 1 0</DataArray></Points>
                <Cells><DataArray Name="connectivity" format="ascii">0 1 2 3 4 5 1 6 2 0 2</DataArray>
                <DataArray Name="offsets" format="ascii">6 9 11</DataArray>
                <DataArray Name="types" format="ascii">69 69 68</DataArray></Cells>
                <CellData><DataArray Name="Label" format="ascii">0 0 4</DataArray></CellData>
                </Piece></UnstructuredGrid></VTKFile>
                """);
        assertEquals(1.2, mesh.measure(), 1e-14);
        assertEquals(List.of("4"), mesh.boundaryNames());
    }

    @Test
    void ownFilesComeBackConnectedAndWithEveryCellInAGroup(@TempDir Path folder) throws IOException {
        for (Mesh mesh : List.of(
                TestMeshes.rounded(TestMeshes.ring(2)),
                Domain.box(0, 0, 0, 2, 1, 1).hexahedra(1))) {
            Space.lagrange(mesh, 1).zero().save(folder + "/a.vtu");
            assertEquals(mesh.boundary().length, Mesh.read(folder + "/a.vtu").boundary().length);
            mesh.withRegion("half", "x < 1").save(folder + "/a.msh");
            assertEquals(List.of("half"), Mesh.read(folder + "/a.msh").regionNames());
            String elements = Files.readString(folder.resolve("a.msh")).split("\\$Elements", -1)[1];
            assertTrue(elements.lines().noneMatch(line -> line.matches("\\d+ \\d+ 2 0 .*")));
        }
    }

    @Test
    void withoutPythonTheMessageNamesTheFormatAndACommand() {
        System.setProperty("eddy.python", "");
        try {
            assertRefused("Abaqus format", () -> read("a.inp", "*NODE"));
            assertRefused("ansys './-it'\\''s $(x).msh' converted.vtu", () -> read("-it's $(x).msh", "(2 2)"));
            assertRefused("gmsh -2 'a b.geo'", () -> read("a b.geo", "Point(1) = {0, 0, 0};"));
        } finally {
            System.clearProperty("eddy.python");
        }
    }
}
