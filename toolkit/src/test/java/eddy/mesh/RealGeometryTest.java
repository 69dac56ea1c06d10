package eddy.mesh;

import static eddy.Refusals.assertRefused;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static eddy.fem.Forms.jump;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;
import static eddy.fem.Forms.onFaces;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Meshes in any units, far from the origin, mirrored, slanted and round. */
class RealGeometryTest {
    @Property(tries = 12, seed = "1")
    void aPolygonIsMeshedAlikeAtAnyScaleAndPlace(
            @ForAll @IntRange(min = -9, max = 7) int size, @ForAll @IntRange(min = -1, max = 6) int distance) {
        double l = Math.pow(10, size), o = l * Math.pow(10, distance);
        Mesh unit = Polygon.of(0, 0, 4, 0, 4, 1, 0, 1)
                .circularHole("pin", 1, 0.5, 0.2)
                .triangles(0.2);
        Mesh mesh = Polygon.of(o, -o, o + 4 * l, -o, o + 4 * l, l - o, o, l - o, o, -o)
                .circularHole("pin", o + l, l / 2 - o, l / 5)
                .triangles(l / 5);
        assertEquals(4 - Math.PI / 25, mesh.measure() / (l * l), 1e-5);
        assertEquals(unit.cellCount(), mesh.cellCount(), 0.1 * unit.cellCount());
    }

    @Property(tries = 10, seed = "2")
    void pointsAreFoundFarFromTheOrigin(@ForAll @IntRange(min = 3, max = 9) int distance) {
        Vector shift = new Vector(1, -0.7, 0.3).times(Math.pow(10, distance));
        for (Mesh near : List.of(
                Domain.unitSquare().triangles(9),
                Domain.unitSquare().quadrilaterals(9).perturbed(0.2, 1),
                Domain.unitCube().hexahedra(3).perturbed(0.2, 1).curved())) {
            Mesh far = near.mapped(p -> p.plus(shift));
            Locator locator = far.locator();
            for (int v = 0; v < far.vertexCount(); v++) {
                Vector p = far.vertex(v);
                assertTrue(locator.find(p.x(), p.y(), p.z()));
            }
            for (int c = 0; c < far.cellCount(); c++) {
                Vector p = far.cellCentre(c);
                assertEquals(c, locator.locate(p.x(), p.y(), p.z()));
            }
            assertFalse(locator.find(shift.x() - 1e-3, shift.y() + 0.5, shift.z() + 0.5));
        }
    }

    @Test
    void periodsMayBeSlantedAndTheirSidesBent() {
        Mesh mesh = Domain.unitSquare()
                .periodic()
                .quadrilaterals(8)
                .mapped(vector("x + 0.7*y + 0.2*sin(2*pi*y)", "y + 0.2*x"));
        Locator locator = mesh.locator();
        for (int c = 0; c < mesh.cellCount(); c++) {
            Vector p = mesh.cellCentre(c)
                    .plus(mesh.periods().get(0).times(c % 7 - 3))
                    .plus(mesh.periods().get(1).times(c % 5 - 2));
            assertEquals(c, locator.locate(p.x(), p.y(), 0));
        }
    }

    @Test
    void aMirroredMeshKeepsItsNames() {
        Domain cube = Domain.unitCube();
        for (Mesh mesh : List.of(
                Domain.unitSquare().triangles(3).curved(),
                Domain.unitSquare().periodic("y").quadrilaterals(3),
                cube.tetrahedra(2).curved(),
                cube.mesh(Shape.PRISM, 2),
                cube.hexahedra(2))) {
            Mesh image = mesh.mapped(p -> new Vector(-2 * p.x(), p.y(), p.z()));
            assertEquals(2, image.refined().measure(), 1e-12);
            assertEquals(2, integral(image, onBoundary(dot(vector("x", "0", "0"), normal()), "right")), 1e-12);
            assertEquals(1, mesh.measure(), 1e-12);
        }
        assertRefused("inverted", () -> Domain.unitSquare().triangles(4).mapped(vector("abs(x - 0.25)", "y")));
    }

    private static Mesh ring(int outerSides, double size) {
        double[] corners = IntStream.range(0, 2 * outerSides)
                .mapToDouble(i -> Math.sin(2 * Math.PI * (i / 2) / outerSides + i % 2 * Math.PI / 2))
                .toArray();
        double[] hole = java.util.Arrays.stream(corners).map(c -> 0.4 * c).toArray();
        return Polygon.of(corners).hole("hole", hole).triangles(size);
    }

    @Test
    void aFieldMovesBetweenMeshesOfARoundDomain() {
        Formula f = formula("x^2 + 2*y^2 + z");
        Mesh coarse = ring(11, 0.6), fine = ring(64, 0.15);
        for (List<Mesh> pair : List.of(
                List.of(coarse, fine),
                List.of(fine, coarse),
                List.of(coarse.extruded(0, 0.5), fine.extruded(0, 0.5)))) {
            Field source = Space.lagrange(pair.get(0), 2).interpolate(f);
            Field moved = Space.lagrange(pair.get(1), 2).interpolate(source);
            assertEquals(f.at(0.1, 0.7), moved.at(0.1, 0.7, 0), 1e-12);
            // Beyond the cells the error is at most the slope, 1.6 at the hole, times the gap between the two walls.
            assertEquals(0, moved.errors(f).get("Linf"), 1.6 * 0.4 * (1 - Math.cos(Math.PI / 11)));
        }
        Field field = Space.lagrange(coarse, 2).interpolate(f);
        for (double a = 0; a < 6.3; a += 0.1)
            assertEquals(f.at(Math.cos(a), Math.sin(a)), field.at(Math.cos(a), Math.sin(a)), 1e-12);
        assertRefused("outside", () -> field.at(1.15, 0));
        assertRefused("outside", () -> Space.lagrange(fine, 1).zero().at(0.39, 0));
        assertRefused(
                "outside",
                () -> Space.lagrange(fine.mapped(p -> p.times(1.3)), 1).interpolate(field));
    }

    /** The mesh with its cells in a scrambled order, and a name for the faces between a part and the rest. */
    private static Mesh outlined(Mesh mesh, String part) {
        MeshBuilder builder = new MeshBuilder();
        for (int v = 0; v < mesh.vertexCount(); v++) builder.node(mesh.vertex(v));
        for (int i = 0; i < mesh.cellCount(); i++) {
            int c = i * 37 % mesh.cellCount();
            builder.cell(
                    mesh.shape(c),
                    IntStream.range(0, mesh.shape(c).vertexCount())
                            .map(k -> mesh.vertexOf(c, k))
                            .toArray());
        }
        Faces faces = mesh.faces();
        List<Integer> inside = IntStream.of(mesh.withRegion("part", part).region("part"))
                .boxed()
                .toList();
        for (int f : faces.interior())
            if (inside.contains(faces.cell(f, 0)) != inside.contains(faces.cell(f, 1)))
                builder.name(
                        builder.cell(Shape.of(mesh.dimension() - 1, faces.vertices(f).length), faces.vertices(f)),
                        "line");
        return builder.build();
    }

    @Test
    void aNamedLineInsideHasOneNormal() {
        for (Mesh plain : List.of(
                Domain.unitSquare().triangles(4),
                Domain.unitSquare().quadrilaterals(4),
                Domain.unitCube().tetrahedra(4),
                Domain.unitCube().hexahedra(4))) {
            Mesh loop = outlined(plain, "max(abs(x - 0.5), abs(y - 0.5)) < 0.25");
            for (Mesh mesh : List.of(loop, loop.refined(), loop.mapped(p -> new Vector(-p.x(), p.y(), p.z())))) {
                Formula flux = dot(vector("x", "y", "0"), normal());
                assertEquals(0.5, integral(mesh, onFaces(flux, "line")), 1e-12);
                assertEquals(0.5, integral(mesh, onBoundary(flux, "line")), 1e-12);
                Field broken = Space.discontinuous(mesh, 1).interpolate(formula("x + 2*y + 3*z"));
                assertEquals(0, integral(onFaces(jump(broken).pow(2), "line")), 1e-20);
            }
            Mesh section = outlined(plain, "x > 0.5");
            assertEquals(1, integral(section.refined(), onBoundary(normal().component(0), "line")), 1e-12);
            assertEquals(
                    -1,
                    integral(section.keep(p -> p.x() > 0.5, "cut"), onBoundary(normal().component(0), "line")),
                    1e-12);
        }
    }
}
