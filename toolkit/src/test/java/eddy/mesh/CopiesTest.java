package eddy.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.expr.Formulas;
import eddy.fem.Space;
import eddy.plot.Curve;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class CopiesTest {
    private static void spoil(Object array) {
        for (int i = 0; i < Array.getLength(array); i++) {
            if (array instanceof Object[] rows) spoil(rows[i]);
            else Array.setInt(array, i, -7);
        }
    }

    private static String text(Object array) {
        return Arrays.deepToString(new Object[] {array});
    }

    /** It finds the getters by reflection, so one that is added later is held to the same. */
    @Test
    void noGetterGivesAWayToChangeItsOwner() throws ReflectiveOperationException {
        Mesh mesh = Domain.unitCube().periodic("x").tetrahedra(3);
        var field = Space.lagrange(mesh, 1).interpolate(Formulas.formula("y"));
        int arrays = 0;
        for (Object owner : List.of(mesh, mesh.faces(), mesh.shape(0), field, Curve.of(x -> x - 0.3, 0, 1, 5))) {
            for (Method getter : owner.getClass().getDeclaredMethods()) {
                if (!Modifier.isPublic(getter.getModifiers())
                        || Modifier.isStatic(getter.getModifiers())
                        || getter.getName().startsWith("shared")
                        || !Arrays.stream(getter.getParameterTypes()).allMatch(t -> t == int.class)) continue;
                Object[] zeros =
                        Collections.nCopies(getter.getParameterCount(), 0).toArray();
                if (getter.getReturnType().isArray()) {
                    String before = text(getter.invoke(owner, zeros));
                    spoil(getter.invoke(owner, zeros));
                    assertEquals(before, text(getter.invoke(owner, zeros)), getter.toString());
                    arrays++;
                } else if (Collection.class.isAssignableFrom(getter.getReturnType())) {
                    var given = (Collection<?>) getter.invoke(owner, zeros);
                    assertThrows(UnsupportedOperationException.class, given::clear, getter.toString());
                }
            }
        }
        assertTrue(arrays >= 19, arrays + " getters");
        spoil(mesh.boundary("top"));
        spoil(Quadrature.of(Shape.TETRAHEDRON, 1).weights());
        assertEquals(1, mesh.refined().measure(), 1e-12);
        assertEquals(1, mesh.faces().centre(mesh.boundary("top")[0]).y(), 1e-12);
    }

    @Test
    void aCurveKeepsItsOwnSamples() {
        double[] x = {0, 1};
        double[] y = {0, 2};
        Curve curve = Curve.of(x, y);
        spoil(x);
        spoil(y);
        assertEquals(Curve.of(s -> 2 * s, 0, 1, 2), curve);
    }
}
