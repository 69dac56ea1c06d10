package eddy.fem;

import eddy.core.EddyException;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A form's quadrature: a degree, which is estimated if it is below 0, and perhaps a rule of one's own for the cells. */
record Rule(int degree, @Nullable Quadrature cells) {
    static final Rule ESTIMATED = new Rule(-1, null);

    static Rule of(int degree) {
        return new Rule(Require.atLeast("degree of a quadrature rule", degree, 0), null);
    }

    static Rule of(Quadrature cells, Mesh mesh) {
        double sum = Arrays.stream(cells.weights()).sum();
        double measure = Quadrature.of(mesh.shape(0), 0).weights()[0];
        if (mesh.shapes().size() > 1)
            throw new EddyException("A rule is for one shape, but the mesh has " + mesh.shapes() + ". Give a degree.");
        if (cells.points().length != cells.size() || !(Math.abs(sum - measure) <= 1e-9))
            throw new EddyException("A rule on the reference " + mesh.shape(0)
                    + ", which lies in the unit cube, needs a weight for each point, and their sum must be "
                    + Text.number(measure) + ", not " + Text.number(sum) + ".");
        return new Rule(
                -1,
                new Quadrature(
                        Arrays.stream(cells.points())
                                .map(p -> Arrays.copyOf(p, 3))
                                .toArray(double[][]::new),
                        cells.weights().clone()));
    }
}
