package eddy.flow;

import static eddy.expr.Formulas.vector;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.flow.kit.BoundarySites;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import org.junit.jupiter.api.Test;

class BoundaryBatchTest {
    @Test
    void longAndShortRunsOfSitesFollowTheirFormulasInTime() {
        Mesh mesh = Domain.unitSquare().quadrilaterals(100, 3);
        Flow flow = Flow.on(mesh)
                .velocity("top", vector("sin(3*x*t)", "0"))
                .velocity("left", vector("0", "y*t"))
                .velocity("bottom", vector("x", "0"))
                .noSlip();
        BoundarySites sites = BoundarySites.of(mesh, flow.conditions(), BoundarySites.centres(mesh, face -> face));
        for (double time : new double[] {0.5, 2, 0.5})
            for (int site = 0; site < sites.count(); site++)
                for (int axis = 0; axis < 2; axis++)
                    assertEquals(sites.value(site, axis, time), sites.values(time)[axis][site], 1e-15);
    }
}
