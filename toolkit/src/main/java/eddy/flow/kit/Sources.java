package eddy.flow.kit;

import eddy.core.internal.Internal;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.expr.internal.Node;
import eddy.expr.internal.PointSampler;
import java.util.ArrayList;
import java.util.List;

/**
 * The sources of a flow's {@link Variables} at fixed points: the body force, buoyancy and the scalars' sources.
 * What does not hold t is evaluated once.
 */
public final class Sources {
    private static final int NONE = -1;
    private static final int GRAIN = 1 << 15;

    private final int temperature;
    private final int points;
    private final PointSampler sampler;
    /** For each variable, the sampler's row of its given source, and the first of its two rows of buoyancy. */
    private final int[] sourceRow, buoyancyRow;

    private double[][] sampled = new double[0][];

    Sources(Variables variables, int count, double[] places) {
        temperature = variables.temperature();
        points = places.length / 3;
        sourceRow = new int[count];
        buoyancyRow = new int[count];
        List<Node> rows = new ArrayList<>();
        for (int v = 0; v < count; v++) {
            Formula source = variables.get(v).source();
            sourceRow[v] = source.isZero() ? NONE : rows.size();
            if (!source.isZero()) rows.add(source.node(0));
            buoyancyRow[v] = variables.isBuoyant(v) ? rows.size() : NONE;
            if (variables.isBuoyant(v)) rows.addAll(variables.buoyancy(v));
        }
        sampler = new PointSampler(rows, places);
    }

    /**
     * Adds a multiple of a variable's source to an array. Of the state at the points it reads the temperature alone.
     */
    public void add(int variable, double time, double[][] state, double factor, double[] to) {
        if (sourceRow[variable] == NONE && buoyancyRow[variable] == NONE) return;
        sample(time);
        Parallel.range(points, GRAIN, (first, end) -> add(variable, state, factor, to, first, end));
    }

    /** Evaluates the sources at a time, for the additions to a range of points that follow. */
    @Internal
    public void sample(double time) {
        sampled = sampler.at(time);
    }

    /** The same as {@link #add} for a range of the points, at the time that was sampled last. */
    @Internal
    public void add(int variable, double[][] state, double factor, double[] to, int first, int end) {
        if (sourceRow[variable] != NONE) {
            double[] source = sampled[sourceRow[variable]];
            for (int i = first; i < end; i++) to[i] += factor * source[i];
        }
        if (buoyancyRow[variable] == NONE) return;
        double[] atZero = sampled[buoyancyRow[variable]], growth = sampled[buoyancyRow[variable] + 1];
        double[] warmth = state[temperature];
        for (int i = first; i < end; i++) to[i] += factor * (atZero[i] + warmth[i] * growth[i]);
    }
}
