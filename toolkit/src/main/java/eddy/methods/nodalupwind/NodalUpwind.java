package eddy.methods.nodalupwind;

import static eddy.expr.Formulas.dot;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.laplacian;
import static eddy.fem.Forms.cellAxis;
import static eddy.fem.Forms.frozen;
import static eddy.fem.Forms.normal;
import static eddy.fem.Forms.onBoundary;

import eddy.expr.Expression;
import eddy.expr.Formula;
import eddy.fem.Element;
import eddy.fem.Functional;
import eddy.fem.Space;
import eddy.flow.Condition;
import eddy.flow.Feature;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.flow.FlowSolution;
import eddy.flow.Settings;
import eddy.flow.Simulation;
import eddy.flow.internal.MixedSimulation;
import eddy.flow.internal.MixedSystem;
import eddy.flow.kit.Features;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Biquadratic velocities and bilinear pressures with a streamline-upwind weight that makes quadratic elements exact
 * at their nodes in 1D, after Tsai and Sheu, "Finite-element analysis of incompressible Navier-Stokes equations
 * involving exit pressure boundary conditions". Numbers in brackets are its equations.
 */
public final class NodalUpwind implements FlowMethod {
    /** (21), with g for γ and s for its sinh; at an end node, divided through by s. */
    private static final Formula END =
            weight("((2 - 4*tanh(g/2)/g)/s - 1/tanh(g) + 1/g) / (4*tanh(g/2)/s - 1 - 6*tanh(g/2)/g)");

    private static final Formula CENTRE = weight("0.5/tanh(g/2) - 1/g");

    /** For each reference axis, the three shape functions of a cell whose nodes are at its centre along that axis. */
    private static final List<Element> CENTRAL = List.of(
            Element.of("CentralX", Shape.QUADRILATERAL, "1 - x^2", "(1 - x^2)*y", "(1 - x^2)*y^2")
                    .onCells(Functional.value(0, -1), Functional.value(0, 0), Functional.value(0, 1)),
            Element.of("CentralY", Shape.QUADRILATERAL, "1 - y^2", "(1 - y^2)*x", "(1 - y^2)*x^2")
                    .onCells(Functional.value(-1, 0), Functional.value(0, 0), Functional.value(1, 0)));
    /** Their places among a biquadratic cell's vertices, edges and centre. */
    private static final int[][] CENTRAL_NODES = {{4, 8, 6}, {7, 8, 5}};

    private static final Settings.Key<Boolean> PRESSURE_ONLY =
            Settings.Key.of("pressure-only outlets", false).inName();

    private final Settings settings;
    private final boolean literal;

    private NodalUpwind(Settings settings) {
        this.settings = settings;
        literal = settings.get(PRESSURE_ONLY);
    }

    /** With a given pressure p₀ read as the traction ν ∂u/∂n - p n = -p₀ n, (7) to (10), as by every other method. */
    public static NodalUpwind biquadratic() {
        return new NodalUpwind(Settings.NONE);
    }

    /**
     * With the form (12), (14) at openings: the pressure is given, and ν ∂u/∂n stays unknown. Nothing then holds the
     * velocity there, so it suits flows that leave at a high Reynolds number, and stops converging at a low one.
     */
    public NodalUpwind pressureOnlyOutlets() {
        return new NodalUpwind(settings.with(PRESSURE_ONLY, true));
    }

    /** Below γ = 0.01, where the closed forms cancel, both weights are γ/12. */
    private static Formula weight(String closedForm) {
        return formula("(" + closedForm + ") * min(1, 100*gamma)")
                .with("s", formula("sinh(min(g, 100))"))
                .with("g", formula("max(gamma, 0.01)"));
    }

    /** The weight δ of (21) at a cell's end nodes, as a formula of half its Péclet number, γ = V h/(2ν). */
    public static Formula endWeight(Expression gamma) {
        return END.with("gamma", gamma);
    }

    /** The same at its centre nodes. */
    public static Formula centreWeight(Expression gamma) {
        return CENTRE.with("gamma", gamma);
    }

    @Override
    public String name() {
        return literal ? "NodalUpwindPressureOnly" : "NodalUpwind";
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public Set<Feature> features() {
        return Features.union(
                Features.UNSTEADY_FLOW,
                Features.OPENINGS,
                Set.of(Feature.MESH, Feature.STOKES, Feature.SLIP, Feature.TRACTION));
    }

    /** That of the time steps; a steady flow converges with order 3. */
    @Override
    public double order() {
        return 2;
    }

    @Override
    public Optional<String> objection(Flow flow) {
        return flow.geometry().isMesh() && !flow.geometry().sample().shapes().equals(Set.of(Shape.QUADRILATERAL))
                ? Optional.of("it needs a mesh of quadrilaterals")
                : Optional.empty();
    }

    @Override
    public Simulation<FlowSolution> start(Flow flow, int resolution) {
        requireSolvable(flow);
        Mesh mesh = flow.geometry().mesh(resolution, Shape.QUADRILATERAL);
        Space velocity = Space.lagrange(mesh, 2).vector();
        // Every test function gets the end nodes' weight; the central ones then get the difference to their own.
        MixedSystem system = new MixedSystem(
                flow,
                velocity,
                Space.lagrange(mesh, 1),
                t -> upwinding(t, share(t, 0, NodalUpwind::endWeight).plus(share(t, 1, NodalUpwind::endWeight)), t.v())
                        .plus(outlets(flow, mesh, t)),
                5);
        for (int axis : flow.convects() ? new int[] {0, 1} : new int[0]) {
            Space central = Space.of(mesh, CENTRAL.get(axis)).vector();
            int[] rows = new int[central.size()];
            for (int c = 0; c < mesh.cellCount(); c++) {
                int[] own = central.unknowns(c);
                int[] shared = velocity.unknowns(c);
                for (int k = 0; k < own.length; k++) rows[own[k]] = shared[9 * (k / 3) + CENTRAL_NODES[axis][k % 3]];
            }
            system.with(
                    t -> upwinding(t, share(t, axis, g -> centreWeight(g).minus(endWeight(g))), central.test()), rows);
        }
        return new MixedSimulation(system);
    }

    /** One axis's term δ V h/(2|u|²) of τ (20). */
    private static Formula share(MixedSystem.Terms t, int axis, UnaryOperator<Formula> weight) {
        Formula wind = frozen(t.wind());
        Formula speedTimesLength = formula("abs(a)").with("a", dot(wind, cellAxis(axis)));
        return weight.apply(speedTimesLength.over(2 * t.viscosity()))
                .times(speedTimesLength)
                .over(dot(wind, wind).times(2).plus(1e-100));
    }

    /** The momentum equation's residual, weighted with τ u·∇v (15). */
    private static Formula upwinding(MixedSystem.Terms t, Formula tau, Formula test) {
        Formula residual = t.acceleration()
                .plus(dot(grad(t.u()), t.wind()))
                .plus(grad(t.p()))
                .minus(laplacian(t.u()).times(t.viscosity()))
                .minus(t.force());
        return dot(residual, dot(grad(test), frozen(t.wind()))).times(tau);
    }

    private Formula outlets(Flow flow, Mesh mesh, MixedSystem.Terms t) {
        Formula sum = formula(0);
        for (Condition c : flow.conditions().on(mesh).keySet())
            if (literal && c.kind() == Condition.Kind.PRESSURE)
                sum = sum.minus(onBoundary(
                        dot(dot(grad(t.u()), normal()), t.v()).times(t.viscosity()), c.name()));
        return sum;
    }

    @Override
    public String toString() {
        return settings.describe(name());
    }
}
