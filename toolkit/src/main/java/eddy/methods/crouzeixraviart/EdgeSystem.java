package eddy.methods.crouzeixraviart;

import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.inner;
import static eddy.expr.Formulas.minus;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;

import eddy.core.EddyException;
import eddy.expr.Formula;
import eddy.fem.Dirichlet;
import eddy.fem.Element;
import eddy.fem.Field;
import eddy.fem.Form;
import eddy.fem.FreeConstant;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.internal.Compartments;
import eddy.linalg.SparseMatrix;
import eddy.linalg.Vectors;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The linear part of the discrete equations. The unknowns are the velocities, the cells' pressures, then any on
 * vertices.
 */
final class EdgeSystem {
    /** Errors of quadrature in a gradient force drive a spurious flow too. */
    private static final int LOAD_DEGREE = 8;

    final Flow flow;
    final Space space;
    final Triangles triangles;
    final DiamondConvection convection;
    final Dirichlet dirichlet;
    /** The diagonal of the velocities' mass matrix, which has no other entries. */
    final double[] mass;
    /** Viscosity, pressure gradient and continuity, without boundary conditions. */
    final SparseMatrix stokes;

    private final boolean enriched;
    /** The given velocities that enter the vertices' continuity equations, (u, ∇q) = ∮ q g·n, with their faces. */
    private final Map<Condition, int[]> inflows = new LinkedHashMap<>();

    private final Form load;
    private final boolean loadVaries;
    private final double[] loadValues;
    private double loadTime = Double.NaN;
    private final @Nullable MultipointGradient multipoint;
    private final List<FreeConstant> constants = new ArrayList<>();
    /**
     * For each triangle with two given edges, the pressure unknowns of the vertex between them and of the other two.
     */
    private final List<int[]> corners = new ArrayList<>();

    EdgeSystem(Flow flow, Mesh mesh, CrouzeixRaviart.Gradient gradient) {
        this.flow = flow;
        enriched = gradient == CrouzeixRaviart.Gradient.ENRICHED;
        boolean reconstructs = gradient == CrouzeixRaviart.Gradient.MULTIPOINT;
        Space scalar = Space.of(mesh, Element.crouzeixRaviart());
        Space cells = Space.discontinuous(mesh, 0);
        Compartments compartments = new Compartments(flow, mesh);
        space = enriched
                ? Space.mixed(scalar.vector(), cells, compartments.separate(Space.lagrange(mesh, 1)))
                : Space.mixed(scalar.vector(), cells);
        triangles = new Triangles(scalar);
        convection = new DiamondConvection(triangles);
        mass = new double[2 * triangles.edges];
        for (int place = 0; place < triangles.edge.length; place++)
            for (int axis = 0; axis < 2; axis++)
                mass[axis * triangles.edges + triangles.edge[place]] += triangles.area[place / 3] / 3;

        Formula u = space.trial(0);
        Formula v = space.test(0);
        Formula a = inner(grad(u), grad(v))
                .times(flow.viscosity())
                .minus(space.test(1).times(div(u)));
        if (!reconstructs) a = a.minus(space.trial(1).times(div(v)));
        if (enriched) a = a.plus(dot(grad(space.trial(2)), v)).plus(dot(u, grad(space.test(2))));
        Formula l = dot(flow.bodyForce(), v);
        Dirichlet given = Dirichlet.on(space);
        Map<Integer, Formula> openings = new HashMap<>();
        BitSet walls = new BitSet();
        boolean varies = flow.bodyForce().dependsOnTime();
        for (var entry : flow.conditions().on(mesh).entrySet()) {
            Condition c = entry.getKey();
            int[] faces = entry.getValue();
            varies |= c.value().dependsOnTime();
            if (c.kind() == Condition.Kind.VALUE) {
                given = given.with(u, faces, c.value());
                for (int f : faces) walls.set(f);
                if (enriched && !c.value().isZero()) inflows.put(c, faces);
            } else if (c.kind() == Condition.Kind.SLIP) {
                for (int axis : new int[] {0, 1}) {
                    int[] across = Arrays.stream(faces)
                            .filter(f -> mesh.faces().normalAxis(f) == axis)
                            .toArray();
                    if (across.length > 0) given = given.with(u.component(axis), across, formula(0));
                }
            } else if (reconstructs) {
                for (int f : faces) openings.put(triangles.edge[triangles.place(f)], c.value());
            } else {
                l = l.plus(onBoundary(
                        dot(
                                c.kind() == Condition.Kind.FLUX
                                        ? c.value()
                                        : minus(c.value()).times(normal()),
                                v),
                        c.name()));
                if (enriched)
                    a = a.minus(onBoundary(
                            dot(space.trial(2).times(v).plus(space.test(2).times(u)), normal()), c.name()));
            }
        }
        loadVaries = varies;
        loadValues = new double[space.size()];
        load = Form.of(mesh, l).quadrature(LOAD_DEGREE);
        SparseMatrix.Builder matrix = SparseMatrix.builder(space.size(), space.size())
                .add(0, 0, 1, Form.of(a).matrix());
        if (flow.convects()) convection.reserve(matrix);
        multipoint = reconstructs ? new MultipointGradient(triangles, flow.bodyForce(), openings, matrix) : null;
        if (enriched) findCorners(walls, matrix);
        stokes = matrix.build();
        constants.addAll(compartments.constants(space, 2));
        for (FreeConstant constant : constants) given = given.pin(constant.pinned());
        if (enriched) constants.addAll(compartments.constants(space, 3));
        // A constant may move from one part of the enriched pressure to the other, even with an opening.
        if (enriched) for (int[] part : compartments.cells()) given = given.pin(firstFreeVertex(part));
        dirichlet = given;
    }

    /** The first unknown of the continuous pressure in these cells that is not a corner's. */
    private int firstFreeVertex(int[] cells) {
        return Arrays.stream(cells)
                .flatMap(c -> Arrays.stream(space.unknowns(c)))
                .filter(i -> i >= space.offset(3) && corners.stream().noneMatch(corner -> corner[0] == i))
                .min()
                .orElseThrow(
                        () -> new EddyException(
                                "The triangle at " + space.mesh().cellCentre(cells[0])
                                        + " has walls all round, which leaves the enriched pressure undetermined. Refine the mesh."));
    }

    /**
     * Between two given edges, a vertex's pressure acts just as its cell's does, and its equation repeats the cell's.
     */
    private void findCorners(BitSet walls, SparseMatrix.Builder matrix) {
        Faces faces = space.mesh().faces();
        for (int f : walls.stream().toArray()) {
            int c = faces.cell(f, 0);
            int k = faces.local(f, 0);
            if (!walls.get(faces.of(c, (k + 2) % 3))) continue;
            int[] own = space.unknowns(c);
            int[] corner = IntStream.range(0, 3)
                    .map(i -> own[own.length - 3 + (k + i) % 3])
                    .toArray();
            corners.add(corner);
            for (int i : corner) matrix.add(corner[0], i, 0);
        }
    }

    /** The residual of the linear terms, to which the caller adds its own before {@link #constrain}. */
    void linearResidual(double[] x, double time, double[] r) {
        if (Double.isNaN(loadTime) || (loadVaries && time != loadTime)) {
            load.at(time).vector(loadValues);
            if (multipoint != null) multipoint.subtractKnown(loadValues, time);
            inflows.forEach((c, faces) -> addInflow(c.value(), faces, time));
            loadTime = time;
        }
        stokes.apply(x, r);
        Vectors.add(r, -1, loadValues);
    }

    private void addInflow(Formula velocity, int[] faces, double time) {
        for (int f : faces) {
            int place = triangles.place(f);
            int[] own = space.unknowns(place / 3);
            for (int end = 0; end < 2; end++)
                loadValues[own[own.length - 3 + (place + end) % 3]] +=
                        triangles.flux(velocity, place, 0, 1, 1 - end, end, time);
        }
    }

    /** Puts the boundary conditions into a residual. A corner's pressure is the mean of its neighbours'. */
    void constrain(double[] x, double[] r) {
        for (FreeConstant constant : constants) constant.balance(r);
        for (int[] corner : corners) r[corner[0]] = x[corner[0]] - (x[corner[1]] + x[corner[2]]) / 2;
        dirichlet.clear(r);
    }

    /** The same for its derivative. */
    void constrain(SparseMatrix a) {
        for (int[] corner : corners) {
            Arrays.fill(a.values(), a.rowStart()[corner[0]], a.rowStart()[corner[0] + 1], 0);
            for (int i = 0; i < 3; i++) a.values()[a.indexOf(corner[0], corner[i])] = i == 0 ? 1 : -0.5;
        }
        a.fix(dirichlet.fixed());
    }

    FlowSolution solution(double[] x, double time) {
        double[] values = x.clone();
        for (FreeConstant constant : constants) constant.removeMean(values);
        Field all = space.field(values);
        return new FlowSolution(
                flow,
                time,
                all.part(0),
                enriched
                        ? Space.discontinuous(space.mesh(), 1)
                                .interpolate(all.part(1).plus(all.part(2)))
                        : all.part(1));
    }
}
