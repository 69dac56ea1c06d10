package eddy.methods.hybridvolume;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.expr.internal.Node;
import eddy.expr.internal.PointSampler;
import eddy.flow.Flow;
import eddy.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The given sources of all variables at the finite volumes' nodes, and the force of buoyancy. */
final class Sources {
    private final int dimension;
    private final int temperature;
    /** Each variable's place among the sampled formulas, or -1 if it has no source. */
    private final int[] place;

    private final PointSampler given;
    private final PointSampler buoyancy;

    Sources(Flow flow, List<Carried> variables, double[] points) {
        dimension = flow.geometry().dimension();
        List<Node> nodes = new ArrayList<>();
        place = new int[variables.size()];
        for (int v = 0; v < place.length; v++) {
            place[v] = variables.get(v).source().isZero() ? -1 : nodes.size();
            if (place[v] >= 0) nodes.add(variables.get(v).source().node(0));
        }
        given = new PointSampler(nodes, points);
        Formula cold = flow.buoyancyAt(Formulas.formula(0)), warm = flow.buoyancyAt(Formulas.formula(1));
        temperature = cold.isZero() && warm.isZero()
                ? -1
                : variables.stream().map(Carried::name).toList().indexOf("temperature");
        buoyancy = new PointSampler(
                temperature < 0
                        ? List.of()
                        : Stream.concat(cold.nodes().stream(), warm.nodes().stream())
                                .toList(),
                points);
    }

    /** The initial values at the points. */
    static double[][] initial(List<Carried> variables, double[] points) {
        return new PointSampler(variables.stream().map(v -> v.initial().node(0)).toList(), points).at(0);
    }

    /** Adds a multiple of variable v's source in the state w. */
    void add(int v, double time, double[][] w, double factor, double[] to) {
        int n = w[0].length;
        if (place[v] >= 0) Vectors.add(to, factor, given.at(time)[place[v]]);
        if (temperature < 0 || v >= dimension) return;
        double[] cold = buoyancy.at(time)[v], warm = buoyancy.at(time)[dimension + v];
        for (int i = 0; i < n; i++) to[i] += factor * (cold[i] + w[temperature][i] * (warm[i] - cold[i]));
    }
}
