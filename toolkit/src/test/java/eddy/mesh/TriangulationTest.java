package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TriangulationTest {
    @Property(tries = 10, seed = "4")
    void keepsAreaAndNamesAndCutsThroughCorners(@ForAll int diagonals) {
        Mesh quads = Domain.rectangle(0, 0, 2, 1).quadrilaterals(5, 3);
        Mesh mesh = quads.triangulated(c -> (diagonals >> c & 1) == 0);
        assertEquals(2, mesh.measure(), 1e-13);
        for (String name : quads.boundaryNames())
            assertEquals(
                    Arrays.stream(quads.boundary(name))
                            .mapToObj(quads.faces()::centre)
                            .collect(Collectors.toSet()),
                    Arrays.stream(mesh.boundary(name))
                            .mapToObj(mesh.faces()::centre)
                            .collect(Collectors.toSet()));
        assertEquals(
                16,
                Arrays.stream(mesh.boundary())
                        .map(f -> mesh.faces().cell(f, 0))
                        .distinct()
                        .count());
    }

    @Test
    void keepsPeriodsAndRefusesOtherCells() {
        assertEquals(
                0,
                Domain.unitSquare().periodic().quadrilaterals(3).triangulated().boundary().length);
        assertRefused("quadrilaterals", () -> Domain.unitSquare().triangles(2).triangulated());
    }
}
