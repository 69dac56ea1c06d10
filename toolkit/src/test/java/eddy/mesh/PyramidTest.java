package eddy.mesh;

import static eddy.expr.Formulas.formula;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onRegion;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.core.Vector;
import eddy.mesh.internal.MeshFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PyramidTest {
    /** A cube with a pyramid on top and a prism at its side, in Gmsh's format with the nodes in a random order. */
    @Property(tries = 60, seed = "3")
    void aMeshWithPyramidsIsCutIntoTetrahedraThatFit(@ForAll long seed) {
        String[] places = {
            "0 0 0", "1 0 0", "1 1 0", "0 1 0", "0 0 1", "1 0 1", "1 1 1", "0 1 1", "0.5 0.5 2", "2 0 0", "2 1 0"
        };
        List<String> nodes = new ArrayList<>(
                IntStream.range(0, 11).mapToObj(i -> (i + 1) + " " + places[i]).toList());
        Collections.shuffle(nodes, new java.util.Random(seed));
        String file = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n11\n" + String.join("\n", nodes)
                + "\n$EndNodes\n$Elements\n4\n"
                + "1 3 2 7 1 1 2 3 4\n2 5 2 1 1 1 2 3 4 5 6 7 8\n3 7 2 2 1 5 6 7 8 9\n4 6 2 1 1 2 10 6 3 11 7\n$EndElements\n";
        Mesh mesh = MeshFile.read("f", file.getBytes(StandardCharsets.UTF_8));
        assertEquals(11, mesh.cellCount());
        assertEquals(1.5 + 1.0 / 3, mesh.measure(), 1e-14);
        assertEquals(1.0 / 3, integral(mesh, onRegion(formula(1), "2")), 1e-14);
        assertEquals(1, integral(mesh, onBoundary(formula(1), "7")), 1e-14);
        // Diagonals that did not agree would leave faces open inside.
        assertEquals(6 + Math.sqrt(2) + Math.sqrt(5), integral(mesh, onBoundary(formula(1))), 1e-13);
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 14})
    void aCurvedPyramidKeepsItsShape(int count) {
        double[][] corners = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}};
        MeshBuilder builder = new MeshBuilder();
        for (String pair : "00 11 22 33 44 01 12 23 30 04 14 24 34 02".split(" ", -1)) {
            Vector p = Vector.of(corners[pair.charAt(0) - '0'])
                    .plus(Vector.of(corners[pair.charAt(1) - '0']))
                    .times(0.5);
            builder.node(new Vector(p.x() + 0.3 * p.x() * p.x(), p.y(), p.z()));
        }
        builder.pyramid(IntStream.range(0, count).toArray());
        assertEquals(1.0 / 3 + 0.6 / 8, builder.build().measure(), 1e-14);
    }
}
