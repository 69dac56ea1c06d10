package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.formula;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.flow.Feature;
import eddy.flow.Flow;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class BodyTest {
    @Property(tries = 30, seed = "1")
    void trianglesFitAnyCircle(
            @ForAll @DoubleRange(min = 0.35, max = 0.65) double x,
            @ForAll @DoubleRange(min = 0.15, max = 0.3) double r) {
        Mesh mesh = Domain.unitSquare()
                .periodic("x")
                .without("disc", Body.circle(x, 0.5, r))
                .triangles(24);
        assertEquals(1 - Math.PI * r * r, mesh.measure(), 2e-3);
        assertEquals(Set.of("bottom", "top", "disc"), Set.copyOf(mesh.boundaryNames()));
        for (int f : mesh.boundary("disc"))
            for (int v : mesh.faces().vertices(f))
                assertEquals(r, mesh.vertex(v).minus(new Vector(x, 0.5)).norm(), 1e-8);
    }

    @Test
    void levelSetsAndPolygonsMayCrossTheSides() {
        Mesh wavy = Domain.unitSquare()
                .periodic("x")
                .without("bed", Body.levelSet(formula("y - 0.2 - 0.1*sin(2*pi*x)")))
                .triangles(20);
        assertEquals(0.8, wavy.measure(), 1e-3);
        assertEquals(Set.of("bed", "top"), Set.copyOf(wavy.boundaryNames()));
        assertEquals(
                0.8,
                Domain.unitSquare()
                        .without("step", Body.rectangle(-1, -1, 0.5, 0.4))
                        .triangles(10)
                        .measure(),
                1e-12);
    }

    @Test
    void noBodyIsIgnored() {
        Domain holed = Domain.unitSquare().without("pin", Body.circle(0.51, 0.53, 0.01));
        assertRefused("Only triangles", () -> holed.quadrilaterals(8));
        assertRefused("too small", () -> holed.triangles(8));
        assertRefused("no other body", () -> holed.without("top", Body.circle(0, 0, 1)));
        assertRefused(
                "cover all",
                () -> Domain.unitSquare().without("all", Body.circle(0, 0, 5)).triangles(4));
        assertTrue(Flow.on(holed).viscosity(1).noSlip("pin").noSlip().features().contains(Feature.BODIES));
    }
}
