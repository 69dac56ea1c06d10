package eddy.fem;

import eddy.core.EddyException;
import eddy.core.Vector;
import eddy.core.internal.Text;
import eddy.mesh.Mesh;
import eddy.mesh.internal.MeshSolid;
import eddy.plot.Picture;
import eddy.plot.Scene;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Draws a field in a plane, by evaluating it at each pixel, so that what is inside high-order cells shows. */
final class FieldPicture {
    private FieldPicture() {}

    static Scene scene(Field field) {
        if (!field.space().isVector())
            return Scene.of(new MeshSolid(field.mesh(), (cell, at) -> field.value(0, cell, at)));
        return Scene.of(new MeshSolid(
                field.mesh(),
                (cell, at) -> new Vector(field.value(0, cell, at), field.value(1, cell, at), field.value(2, cell, at))
                        .norm()));
    }

    static Picture of(Field field, String normal, double place) {
        int axis = List.of("x", "y", "z").indexOf(normal);
        Mesh mesh = field.mesh();
        Vector lower = mesh.lower();
        Vector upper = mesh.upper();
        if (axis < 0 || (mesh.dimension() < 3 && axis != 2))
            throw new EddyException(
                    "A slice of a 3D field is across \"x\", \"y\" or \"z\". Draw a 2D field with plot().");
        if (!(place >= lower.get(axis) && place <= upper.get(axis)))
            throw new EddyException("The plane " + normal + " = " + Text.number(place)
                    + " misses the mesh, which lies between " + lower + " and " + upper + ".");
        int across = axis == 0 ? 1 : 0;
        int up = axis == 2 ? 1 : 2;
        IntFunction<DoubleBinaryOperator> component = c -> (a, b) -> field.valueOrNan(
                c, axis == 0 ? place : a, axis == 0 ? a : axis == 1 ? place : b, axis == 2 ? place : b);
        Picture picture = Picture.of(lower.get(across), lower.get(up), upper.get(across), upper.get(up));
        if (field.space().isVector()) {
            DoubleBinaryOperator[] u = IntStream.range(0, 3).mapToObj(component).toArray(DoubleBinaryOperator[]::new);
            picture = picture.contours((a, b) -> new Vector(
                                    u[0].applyAsDouble(a, b), u[1].applyAsDouble(a, b), u[2].applyAsDouble(a, b))
                            .norm())
                    .streamlines(u[across], u[up]);
        } else {
            picture = picture.contours(component.apply(0));
        }
        return mesh.dimension() == 2
                ? picture.with(mesh.outline())
                : picture.title(normal + " = " + Text.number(place));
    }
}
