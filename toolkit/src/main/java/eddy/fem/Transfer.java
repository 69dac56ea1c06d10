package eddy.fem;

import static eddy.expr.Formulas.inner;
import static eddy.fem.Forms.integral;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.internal.Node;
import eddy.linalg.Solver;
import eddy.linalg.Vectors;
import eddy.mesh.Mesh;
import eddy.mesh.Overlap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries a field to another mesh. */
final class Transfer {
    /** Meshes whose measures differ by more than this part are not of one domain. */
    private static final double SAME_DOMAIN = 0.05;

    private Transfer() {}

    /** The interpolant of each part in the same elements. */
    static Field interpolated(Field field, Mesh mesh) {
        Space space = field.space().on(mesh);
        Field result = space.zero();
        for (int part = 0; part < space.partCount(); part++)
            result.part(part).set(space.part(part).interpolate(field.part(part)));
        return result.atTime(field.time());
    }

    /** The L2 projection, shifted by whatever constant its integral still lacks. */
    static Field conserved(Field field, Space space) {
        Formula source = space.checked(field);
        Mesh mesh = space.mesh();
        if (mesh.dimension() != field.mesh().dimension()
                || Math.abs(mesh.measure() / field.mesh().measure() - 1) > SAME_DOMAIN)
            throw new EddyException("An integral can be kept only between meshes of one domain, but these measure "
                    + Text.number(field.mesh().measure()) + " and " + Text.number(mesh.measure())
                    + ". Use project(field).");
        double[] load = isStraight(mesh) && isStraight(field.mesh()) ? exactLoad(field, space) : null;
        if (load != null && mesh.hasHangingNodes()) new HangingNodes(space, new boolean[space.size()]).restrict(load);
        Field result = load == null
                ? space.project(field)
                : space.field(Solver.direct()
                        .solve(Form.of(inner(space.trial(), space.test())).matrix(), load));
        for (int c = 0; c < space.componentCount(); c++) {
            int axis = c;
            Field unit = space.interpolate(
                    Formula.of(source.rank(), space.componentCount(), i -> i == axis ? Node.ONE : Node.ZERO));
            double missing = integral(field.component(c)) - integral(result.component(c));
            Vectors.add(result.store, missing / integral(unit.component(c)), unit.store);
        }
        return result.atTime(field.time());
    }

    private static boolean isStraight(Mesh mesh) {
        return IntStream.range(0, mesh.cellCount()).noneMatch(mesh::isCurved);
    }

    /**
     * The field's product with each basis function, integrated over the cells' intersections; null unless these cover
     * the mesh.
     */
    private static double @Nullable [] exactLoad(Field field, Space space) {
        Mesh mesh = space.mesh();
        DofMap map = space.map(0);
        int degree = totalDegree(field.space()) + totalDegree(space);
        double[][] local = new double[mesh.cellCount()][];
        AtomicBoolean covered = new AtomicBoolean(true);
        Parallel.range(local.length, 256, (from, to) -> {
            Overlap overlap = new Overlap(mesh, field.mesh(), degree);
            Frame frame = new Frame(mesh, 1);
            for (int cell = from; cell < to && covered.get(); cell++) {
                frame.load(new int[] {cell}, 0, 1);
                BasisValues basis = frame.values(map.basis(cell));
                double[] sums = local[cell] = new double[space.unknowns(cell).length];
                boolean whole = overlap.visit(cell, (reference, otherCell, otherReference, weight) -> {
                    frame.moveTo(reference);
                    for (int c = 0; c < space.componentCount(); c++) {
                        double value = weight * field.value(c, otherCell, otherReference);
                        double[][] functions = basis.get(space.code(c));
                        int first = map.isVector() ? 0 : c * functions.length;
                        for (int i = 0; i < functions.length; i++) sums[first + i] += value * functions[i][0];
                    }
                });
                if (!whole) covered.set(false);
            }
        });
        if (!covered.get()) return null;
        double[] load = new double[space.size()];
        for (int cell = 0; cell < local.length; cell++) {
            int[] unknowns = space.unknowns(cell);
            double[] signs = space.signs(cell);
            for (int i = 0; i < unknowns.length; i++) load[unknowns[i]] += signs[i] * local[cell][i];
        }
        return load;
    }

    private static int totalDegree(Space space) {
        return space.mesh().shapes().stream()
                .mapToInt(shape -> space.element(0).degree(shape) * (shape.isSimplex() ? 1 : shape.dimension()))
                .max()
                .orElse(0);
    }
}
