package eddy.methods.divergencefree;

import static eddy.expr.Formulas.curl;
import static eddy.expr.Formulas.div;
import static eddy.expr.Formulas.formula;
import static eddy.expr.Formulas.grad;
import static eddy.expr.Formulas.vector;
import static eddy.fem.Forms.integral;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.VectorField;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.Transport;
import eddy.flow.TransportMethod;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.mesh.Shape;
import eddy.methods.Methods;
import eddy.particles.Tracking;
import eddy.study.Data;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class DivergenceFreeTest {
    private static final DivergenceFree QUADRATIC = DivergenceFree.degree(2);

    private static double divergence(FlowSolution solution) {
        return Math.sqrt(integral(div(solution.velocity()).pow(2)));
    }

    @ParameterizedTest
    @CsvSource({
        "TRIANGLE, 1, 6",
        "TRIANGLE, 2, 4",
        "TRIANGLE, 3, 3",
        "QUADRILATERAL, 1, 6",
        "QUADRILATERAL, 2, 4",
        "TETRAHEDRON, 1, 3"
    })
    void aSteadyFlowHasItsOrderAndNoDivergence(Shape shape, int degree, int coarse) {
        Formula exact =
                shape.dimension() == 2 ? curl(formula("sin(2*x)*exp(y)/4")) : vector("sin(y + z)", "cos(x)*z", "x*y");
        double[] errors = IntStream.of(coarse, 2 * coarse)
                .mapToDouble(n -> {
                    Mesh mesh = (shape.dimension() == 2 ? Domain.unitSquare() : Domain.unitCube())
                            .mesh(shape, n)
                            .perturbed(0.1, 1)
                            .curved()
                            .mapped(vector("x + 0.2*y^2", "y", "z"));
                    FlowSolution solution = Flow.on(mesh)
                            .viscosity(0.1)
                            .manufactured(exact, formula("50*cos(3*x*y)"))
                            .using(DivergenceFree.degree(degree))
                            .steady();
                    assertEquals(0, divergence(solution), 1e-10);
                    return solution.velocity().errors(exact).get("L2");
                })
                .toArray();
        assertTrue(Math.log(errors[0] / errors[1]) / Math.log(2) > degree + 0.65, Arrays.toString(errors));
    }

    @ParameterizedTest
    @CsvSource({"1e-3, 1", "1, 2", "1e3, 3"})
    void aGradientForceChangesOnlyThePressure(double size, long seed) {
        Flow cavity = Flow.on(Domain.rectangle(0, 0, size, size).triangles(5).perturbed(0.2, seed))
                .viscosity(0.02 * size)
                .velocity("top", vector(1, 0))
                .noSlip();
        VectorField plain = cavity.using(QUADRATIC).steady().velocity();
        VectorField forced = cavity.bodyForce(
                        grad(formula("30*sin(5*x/L)*exp(y/L)").with("L", size)))
                .using(QUADRATIC)
                .steady()
                .velocity();
        assertEquals(0, forced.errors(plain).get("L2") / plain.norm(), 1e-8);
    }

    @Test
    void aStratifiedFluidStaysAtRest() {
        FlowSolution solution = Flow.on(Domain.unitSquare().triangles(4).perturbed(0.2, 1))
                .viscosity(1e-2)
                .noSlip()
                .buoyancy(vector(0, 10), 0)
                .temperature(t -> t.diffusivity(1e-2).value(formula("y")).initial(formula("y")))
                .using(DivergenceFree.degree(1))
                .until(0.5);
        assertEquals(0, solution.velocity().norm(), 1e-12);
    }

    @Test
    void theCylindersForcesAreTheBenchmarks() {
        Vector force = Flow.on(Data.mesh("cylinder-coarse"))
                .viscosity(1e-3)
                .velocity("inlet", vector("1.2*y*(0.41 - y)/0.41^2", "0"))
                .noSlip("walls", "cylinder")
                .outflow("outlet")
                .using(DivergenceFree.degree(3))
                .steady()
                .force("cylinder")
                .times(500);
        assertEquals(5.57954, force.x(), 2e-3);
        assertEquals(0.010619, force.y(), 2e-4);
    }

    @Test
    void aCurvedSlipWallLetsTheFluidTurnRigidly() {
        Mesh sector = Domain.rectangle(1, 0, 2, 1).triangles(6).curved().mapped(vector("x*cos(y)", "x*sin(y)"));
        Formula spin = vector("-y", "x");
        assertEquals(
                0,
                Flow.on(sector)
                        .viscosity(1)
                        .slip("right")
                        .velocity(spin)
                        .using(QUADRATIC)
                        .steady()
                        .velocity()
                        .errors(spin)
                        .get("L2"),
                2e-3);
    }

    @Test
    void withoutViscosityTheEnergyOnlyFalls() {
        double[] energy = Flow.on(Domain.unitSquare().periodic())
                .viscosity(0)
                .initial(vector("tanh(20*(0.25 - abs(y - 0.5)))", "0.1*sin(2*pi*x)"))
                .using(DivergenceFree.degree(1))
                .resolution(8)
                .probe("energy", FlowSolution::kineticEnergy)
                .until(1)
                .history("energy")
                .y();
        for (int k = 2; k < energy.length; k++) assertTrue(energy[k] < energy[k - 1], "step " + k);
        assertTrue(energy[energy.length - 1] > 0.8 * energy[0]);
    }

    @Test
    void itsVelocityCarriesAScalarAndParticles() {
        Mesh mesh = Domain.rectangle(0, 0, 2, 1).triangles(4);
        Formula profile = vector("4*y*(1 - y)", "0");
        FlowSolution channel = Flow.on(mesh)
                .viscosity(1)
                .velocity("left", profile)
                .outflow("right")
                .noSlip()
                .using(QUADRATIC)
                .steady();
        assertEquals(0, channel.velocity().x().errors(profile.component(0)).get("H1"), 1e-10);
        assertEquals(4, Math.abs(channel.wallShear("bottom").max()), 1e-9);
        assertEquals(2.0 / 3, channel.streamFunction().at(1, 1), 1e-9);
        assertEquals(
                1.1,
                Tracking.in(channel.velocity())
                        .timeStep(0.1)
                        .release(1, new Vector(0.1, 0.55))
                        .until(1)
                        .position(0)
                        .x(),
                0.1);
        Transport dye = Transport.on(mesh)
                .diffusivity(0.1)
                .value("left", formula("y"))
                .flux(0)
                .initial(formula("y"));
        for (TransportMethod method : Methods.supporting(dye.carriedBy(profile)))
            assertEquals(
                    dye.carriedBy(profile)
                            .using(method)
                            .timeStep(0.002)
                            .until(0.01)
                            .scalar()
                            .mean(),
                    dye.carriedBy(channel.velocity())
                            .using(method)
                            .timeStep(0.002)
                            .until(0.01)
                            .scalar()
                            .mean(),
                    1e-8,
                    method.name());
    }
}
