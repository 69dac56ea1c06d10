package eddy.fem;

import eddy.core.Vector;
import eddy.core.internal.Internal;
import eddy.expr.Formula;
import eddy.expr.internal.Node;
import eddy.expr.internal.Tape;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.mesh.Mesh;
import eddy.mesh.Quadrature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Evaluates fluxes, which may hold fields and the normal, on chosen faces. A wall inside the mesh has two sides, which add up. */
@Internal
public final class BoundarySamples {
    /** The degree of {@link #integral}'s rule: exact for the product of a cubic velocity and a quartic scalar. */
    private static final int DEGREE = 7;

    /** Takes the value at one point of a face, with the point's weight. */
    interface Visitor {
        void visit(int face, int point, Vector place, double weight, double value);
    }

    /** Faces that all have one side, or all two. */
    record Part(Mesh mesh, List<Batch> batches, int sides) {
        Formula sum(Formula flux) {
            return sides == 1 ? flux : flux.plus(Forms.behind(flux));
        }

        /** Visits the points at these fractions of each edge of a 2D mesh, with the weight 1. */
        void sample(Formula f, double time, double[] fractions, Visitor visitor) {
            double[][] points = Arrays.stream(fractions)
                    .mapToObj(s -> new double[] {s, 0, 0})
                    .toArray(double[][]::new);
            double[] weights = new double[fractions.length];
            Arrays.fill(weights, 1);
            visit(f, time, batch -> new Quadrature(points, weights), visitor);
        }

        private void visit(Formula f, double time, Function<Batch, Quadrature> rules, Visitor visitor) {
            List<Node> nodes = f.nodes();
            f.symbols()
                    .forEach(s -> Integral.checkPlace(s, sides == 1 ? Leaves.Place.BOUNDARY : Leaves.Place.INTERIOR));
            Evaluator evaluator = new Evaluator(mesh, nodes, new Tape(nodes), Evaluator.LANES);
            for (Batch batch : batches) {
                evaluator.load(batch, time);
                Quadrature rule = rules.apply(batch);
                double[][] near = batch.points(mesh, rule, 0), far = batch.points(mesh, rule, sides - 1);
                for (int q = 0; q < rule.size(); q++) {
                    if (sides == 2) evaluator.frames[1].moveTo(far[q]);
                    evaluator.evaluate(near[q], rule.weights()[q]);
                    double[] values = evaluator.result(0);
                    for (int lane = 0; lane < batch.size(); lane++)
                        visitor.visit(
                                batch.faces()[lane],
                                q,
                                evaluator.frames[0].point(lane),
                                evaluator.weights[lane],
                                values[lane]);
                }
            }
        }
    }

    private BoundarySamples() {}

    static List<Part> parts(Mesh mesh, int[] faces, BitSet reversed) {
        List<Part> parts = new ArrayList<>();
        for (int sides : new int[] {1, 2}) {
            int[] own = Arrays.stream(faces)
                    .filter(f -> mesh.faces().isBoundary(f) == (sides == 1))
                    .toArray();
            if (own.length > 0)
                parts.add(new Part(mesh, Batch.ofFaces(mesh, own, reversed, sides, Evaluator.LANES), sides));
        }
        return parts;
    }

    /** The integral of a flux over some faces. */
    public static double integral(Mesh mesh, int[] faces, Formula flux, double time) {
        double[] sum = {0};
        for (Part part : parts(mesh, faces, new BitSet()))
            part.visit(
                    part.sum(flux),
                    time,
                    batch -> Quadrature.of(batch.shape(mesh), DEGREE),
                    (face, point, place, weight, value) -> sum[0] += weight * value);
        return sum[0];
    }

    /** A flux as a term of a form, on a named wall. */
    public static Formula onWall(Mesh mesh, Formula flux, String name) {
        Formula front = Forms.onBoundary(flux, name);
        return Arrays.stream(mesh.boundary(name)).allMatch(mesh.faces()::isBoundary)
                ? front
                : front.plus(Forms.onFaces(Forms.behind(flux), name));
    }

    /**
     * The continuous field of degree 1 that is nearest to a scalar or vector flux on a wall. It goes on unchanged through the cells
     * at the wall, so that a point just inside has the wall's value, and is zero further in.
     */
    public static Field field(Mesh mesh, String name, Formula flux, double time) {
        Space space = Space.lagrange(mesh, 1);
        boolean[] onWall = Dirichlet.on(space)
                .with(space.trial(), mesh.boundary(name), Formula.of(Node.ZERO))
                .fixed();
        int[] wall = IntStream.range(0, space.size()).filter(i -> onWall[i]).toArray();
        SparseMatrix mass = Form.of(Forms.onBoundary(space.trial().times(space.test()), name))
                .matrix()
                .select(wall, wall);
        int components = flux.rank() == 0 ? 1 : mesh.dimension();
        double[] all = new double[components * space.size()];
        for (int c = 0; c < components; c++) {
            Formula term = Formula.of(flux.node(c)).times(space.test());
            double[] load = Form.of(mesh, onWall(mesh, term, name)).at(time).vector(new double[space.size()]);
            double[] solved = Solver.cg(Preconditioner.jacobi())
                    .tolerance(1e-12)
                    .solve(mass, Arrays.stream(wall).mapToDouble(i -> load[i]).toArray());
            double[] values = new double[space.size()];
            for (int k = 0; k < wall.length; k++) values[wall[k]] = solved[k];
            extend(space.map(0), onWall, values);
            System.arraycopy(values, 0, all, c * space.size(), space.size());
        }
        return (flux.rank() == 0 ? space : space.vector()).field(all).atTime(time);
    }

    /** Gives each unknown beside the wall the mean of the wall's unknowns that share a cell with it. */
    private static void extend(DofMap map, boolean[] onWall, double[] values) {
        int[] shares = new int[values.length];
        for (int cell = 0; cell < map.mesh.cellCount(); cell++) {
            for (int k = map.start[cell]; k < map.start[cell + 1]; k++) {
                if (!onWall[map.dofs[k]]) continue;
                for (int j = map.start[cell]; j < map.start[cell + 1]; j++) {
                    int other = map.dofs[j];
                    if (!onWall[other]) values[other] += (values[map.dofs[k]] - values[other]) / ++shares[other];
                }
            }
        }
    }
}
