package eddy.methods.hybridvolume;

import eddy.flow.Condition;
import eddy.flow.Conditions;
import eddy.flow.kit.BoundarySites;
import eddy.flow.kit.BoundarySites.Site;
import eddy.flow.kit.Variables;
import eddy.mesh.Mesh;
import eddy.volumes.FaceDual;
import java.util.List;
import java.util.function.IntFunction;

/** Each variable's boundary conditions at one set of sites. The velocity's components share theirs. */
final class NodeConditions {
    final BoundarySites slip;
    /** By variable, the sites with a given value and those with a given flux. */
    final BoundarySites[] given, fluxes;

    private final Variables variables;

    /** The functions give a face's sites for a value or for slip, and its sites for a flux. */
    NodeConditions(Mesh mesh, Variables variables, IntFunction<List<Site>> ofValues, IntFunction<List<Site>> ofFluxes) {
        this.variables = variables;
        slip = BoundarySites.of(mesh, variables.get(0).conditions(), ofValues).only(Condition.Kind.SLIP);
        given = new BoundarySites[variables.count()];
        fluxes = new BoundarySites[variables.count()];
        for (int v = 0; v < given.length; v++) {
            Conditions conditions = variables.get(v).conditions();
            boolean shared = variables.get(v).component() > 0;
            given[v] = shared
                    ? given[0]
                    : BoundarySites.of(mesh, conditions, ofValues).only(Condition.Kind.VALUE);
            fluxes[v] = shared
                    ? fluxes[0]
                    : BoundarySites.of(mesh, conditions, ofFluxes).only(Condition.Kind.FLUX);
        }
    }

    /** Those at the nodes of a dual mesh. */
    static NodeConditions of(FaceDual dual, Variables variables) {
        IntFunction<List<Site>> nodes = BoundarySites.centres(dual.mesh(), dual::node);
        return new NodeConditions(dual.mesh(), variables, nodes, nodes);
    }

    void imposeVelocity(double time, double[][] w) {
        slip.removeNormal(w);
        given[0].impose(time, w);
    }

    void imposeScalars(double time, double[][] w) {
        for (int v = variables.dimension(); v < w.length; v++) given[v].impose(time, 0, w[v]);
    }

    void addFluxes(double time, double dt, double[] volumes, double[][] w) {
        for (int v = variables.dimension(); v < w.length; v++) fluxes[v].addFlux(time, dt, volumes, w[v]);
    }
}
