package eddy.plot;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class SceneTest {
    private static final Domain CUBE = Domain.box(-1, -1, -1, 1, 1, 1);

    /** Of the first surface that Plotly is given. */
    private static double area(Scene scene) {
        Map<?, ?> trace = (Map<?, ?>) ((List<?>) scene.plotly().get("data")).get(0);
        IntFunction<Vector> vertex = v -> new Vector(
                ((double[]) trace.get("x"))[v], ((double[]) trace.get("y"))[v], ((double[]) trace.get("z"))[v]);
        int[] i = (int[]) trace.get("i"), j = (int[]) trace.get("j"), k = (int[]) trace.get("k");
        double area = 0;
        for (int t = 0; t < i.length; t++) {
            Vector a = vertex.apply(i[t]);
            area += vertex.apply(j[t])
                            .minus(a)
                            .cross(vertex.apply(k[t]).minus(a))
                            .norm()
                    / 2;
        }
        return area;
    }

    @Test
    void surfacesHaveTheirAreasOnEveryShapeOfCell() {
        Mesh prisms = Domain.rectangle(-1, -1, 1, 1).triangles(4).extruded(-1, -0.5, 0, 0.5, 1);
        for (Mesh mesh : List.of(CUBE.tetrahedra(4), CUBE.hexahedra(4), prisms)) {
            Scene scene = Space.lagrange(mesh, 2)
                    .interpolate(formula("x^2 + y^2 + z^2"))
                    .view();
            assertEquals(24, area(scene), 1e-3);
            assertEquals(4, area(scene.surface("left")), 1e-3);
            for (double place : new double[] {-1, 0, 0.3, 1}) {
                assertEquals(4, area(scene.slice("y", place)), 1e-3);
                assertEquals(4, area(mesh.view().slice("x", place)), 1e-3);
            }
            // Linear pieces of a quarter's length cut a few per cent off the sphere.
            assertEquals(1, area(scene.isosurface(0.81)) / (4 * Math.PI * 0.81), 0.06);
        }
    }

    @Test
    void theCameraSeesTheNearSide() {
        Scene scene = Space.lagrange(CUBE.hexahedra(1), 1)
                .interpolate(formula("x"))
                .view()
                .size(300, 200);
        Color front = new Color(scene.camera(0, 0).image().getRGB(120, 100));
        Color back = new Color(
                scene.camera(new Vector(-1, 0, 0), new Vector(0, 1, 0)).image().getRGB(120, 100));
        assertTrue(front.getRed() > 2 * front.getBlue() && back.getBlue() > 2 * back.getRed());
    }

    @Test
    void whatCannotBeShownIsNamed() {
        Field field = Space.lagrange(CUBE.hexahedra(1), 1).interpolate(formula("x"));
        assertRefused("between -1 and 1", () -> field.view().isosurface(2));
        assertRefused("misses the mesh", () -> field.view().slice("z", 2));
        assertRefused("View a field", () -> field.mesh().view().isosurface(0));
        assertRefused("Use plot()", () -> Domain.unitSquare().triangles(1).view());
    }
}
