package eddy.mesh;

import static eddy.expr.Formulas.formula;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.onRegion;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.EddyException;
import java.util.List;
import org.junit.jupiter.api.Test;

class RegionTest {
    private final Mesh layers =
            Domain.rectangle(0, -0.5, 2, 1).quadrilaterals(4, 3).withRegion("plate", "y < 0");

    private static double measure(Mesh mesh, String region) {
        return integral(mesh, onRegion(formula(1), region));
    }

    @Test
    void aRegionSurvivesEveryOperation() {
        for (Mesh mesh : List.of(
                layers,
                layers.refined(),
                layers.refined(p -> p.x() < 1),
                layers.triangulated(),
                layers.triangulated().extruded(0, 0.3, 1),
                layers.periodic("left", "right"),
                layers.keep(p -> p.y() < 0.5, "cut"))) assertEquals(1, measure(mesh, "plate"), 1e-12, mesh.toString());
    }

    @Test
    void regionsOverlapAndANameIsReplaced() {
        Mesh mesh = layers.withRegion("start", p -> p.x() < 1).withRegion("plate", "y < 0.5");
        assertEquals(1.5, measure(mesh, "start"), 1e-12);
        assertEquals(2, measure(mesh, "plate"), 1e-12);
        assertEquals(List.of("plate"), layers.regionNames());
    }

    @Test
    void anEmptyRegionIsRefusedByName() {
        var refusal = assertThrows(EddyException.class, () -> layers.withRegion("lid", "y > 3"));
        assertTrue(refusal.getMessage().contains("\"lid\""));
    }
}
