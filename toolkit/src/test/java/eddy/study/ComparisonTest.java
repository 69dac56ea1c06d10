package eddy.study;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.core.internal.Warnings;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.ExactFlow;
import eddy.flow.Flow;
import eddy.flow.FlowMethod;
import eddy.mesh.Domain;
import eddy.methods.taylorhood.TaylorHood;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ComparisonTest {
    private static final Formula EXACT = ExactFlow.kovasznay(0.1).velocity();
    private static final Flow FLOW = Flow.on(Domain.unitSquare()).viscosity(0.1).velocity(EXACT);

    @Test
    @Tag("slow")
    void givesOrdersAgainstAFormulaOrTheFinestRun() {
        var comparison = Comparison.of(FLOW, TaylorHood.degree(3))
                .and(TaylorHood.degree(2))
                .resolutions(4, 8);
        for (WorkPrecision result : List.of(comparison.against(EXACT), comparison.againstFinest())) {
            assertEquals(4, result.table().doubleColumn("order").get(1), 0.3);
            assertEquals(3, result.table().doubleColumn("order").get(3), 0.3);
            assertTrue(result.table().doubleColumn("order").isMissing(2));
        }
    }

    @Test
    void aFailureOrALateRunIsARow() {
        Table late = Comparison.of(FLOW, TaylorHood.degree(2))
                .resolutions(4, 8)
                .until(1e6)
                .budget(0.05)
                .against(EXACT)
                .table();
        assertEquals(
                List.of("over the budget of 0.05 s", "not tried"),
                late.stringColumn("note").asList());
        assertTrue(Comparison.of(FLOW.viscosity(0), TaylorHood.degree(2))
                .against(EXACT)
                .table()
                .getString(0, "note")
                .contains("zero viscosity"));
    }

    @Test
    void thePlotNamesTheMethodsThatFellShort() {
        List<WorkPrecision.Row> rows = List.of(
                new WorkPrecision.Row("A", 4, 10, 1, 0.1, "solved", ""),
                WorkPrecision.Row.failed("A", 8, "over the budget of 1 s"),
                WorkPrecision.Row.failed("B", 4, "It blew up."));
        for (int first : new int[] {0, 1}) {
            WorkPrecision result = new WorkPrecision(rows.subList(first, 3), false, true);
            var names = result.chart("seconds", WorkPrecision.Row::seconds)
                    .xchart()
                    .getSeriesMap()
                    .keySet();
            assertTrue(names.containsAll(List.of("A (over budget at 8)", "B (failed at 4)")), names.toString());
            assertTrue(result.plot().png().length > 0);
        }
    }

    @Test
    @Tag("slow")
    void aMethodIsWarmedUpAndItsRouteToTheSteadyStateIsNamed() {
        var coarse = Comparison.of(FLOW, TaylorHood.degree(2)).resolutions(2);
        assertEquals("solved", coarse.against(EXACT).table().getString(0, "steady state"));
        assertFalse(coarse.until(0.1).against(EXACT).table().containsColumn("steady state"));
        Flow fading = Flow.on(Domain.unitSquare()).viscosity(1).velocity(Formulas.vector("y*(1 - exp(-20*t))", "0"));
        AtomicInteger starts = new AtomicInteger();
        FlowMethod inner = TaylorHood.degree(2);
        FlowMethod counted = (FlowMethod) Proxy.newProxyInstance(
                FlowMethod.class.getClassLoader(), new Class<?>[] {FlowMethod.class}, (proxy, call, arguments) -> {
                    if (call.getName().equals("start")) starts.incrementAndGet();
                    return call.invoke(inner, arguments);
                });
        Table marched =
                Comparison.of(fading, counted).resolutions(2).against(EXACT).table();
        assertEquals("marched", marched.getString(0, "steady state"));
        assertTrue(starts.get() > 1);
    }

    @Test
    @Tag("slow")
    void aProblemOnAMeshIsComparedOnItsRefinements() {
        Flow flow = Flow.on(Domain.unitSquare().triangles(4))
                .viscosity(FLOW.viscosity())
                .velocity(EXACT)
                .temperature(t -> t.diffusivity(1).value(0));
        Table best = Comparison.of(flow, TaylorHood.degree(2), TaylorHood.degree(3))
                .refinements(0, 1)
                .against(EXACT)
                .summary();
        assertEquals(
                List.of("TaylorHood3", "TaylorHood2"),
                best.stringColumn("method").asList());
        assertEquals(3, best.numberColumn("order").getDouble(1), 0.4);
        assertRefused("Use refinements", () -> Comparison.of(flow).resolutions(8));
        assertRefused("Use resolutions", () -> Comparison.of(FLOW).refinements(1));
    }

    @Property(tries = 50, seed = "1")
    void extrapolationRecoversAPowerLaw(@ForAll @DoubleRange(min = 0.5, max = 4) double order) {
        Extrapolation e = Convergence.over("n", 4, 10, 15)
                .run(n -> Map.of("drag", 5 + Math.pow(n, -order)))
                .extrapolate("drag");
        assertEquals(5, e.limit(), 1e-8);
        assertEquals(order, e.order(), 1e-7);
        assertEquals(1.25 / (1 + 5 * Math.pow(15, order)), e.gridConvergenceIndex(), 1e-8);
        assertRefused(
                "from one side",
                () -> Convergence.over("n", 1, 2, 3)
                        .run(n -> Map.of("drag", Math.pow(-0.5, n)))
                        .extrapolate("drag"));
    }

    @Test
    void extrapolationWarnsOfAnOrderThatIsUnlikelyOrUnsettled() {
        BiFunction<IntToDoubleFunction, int[], Integer> warnings = (drag, levels) -> {
            List<String> said = new ArrayList<>();
            Warnings.gather(
                    said,
                    () -> Convergence.over("n", levels)
                            .run(n -> Map.of("drag", drag.applyAsDouble(n)))
                            .extrapolate("drag"));
            return said.size();
        };
        int[] three = {2, 4, 8}, four = {2, 4, 8, 16};
        assertEquals(0, warnings.apply(n -> 5 + Math.pow(n, -2) + 0.1 * Math.pow(n, -3), four));
        assertEquals(0, warnings.apply(n -> 5 + Math.pow(n, -1), three));
        assertEquals(1, warnings.apply(n -> 5 + Math.pow(n, -0.3), three));
        assertEquals(1, warnings.apply(n -> 5 + Math.pow(n, -8), three));
        assertEquals(0, warnings.apply(n -> 5 + Math.pow(n, -8), four));
        assertEquals(1, warnings.apply(n -> 5 + Math.pow(n, -1) + 300 * Math.pow(n, -5), four));
    }
}
