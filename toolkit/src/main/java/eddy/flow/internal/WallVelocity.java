package eddy.flow.internal;

import eddy.expr.Formula;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.particles.PointCloud;
import java.util.Map;

/** The given velocity at a cloud's wall points. */
public final class WallVelocity {
    /** The wall points. */
    public final int[] points;

    /** Their velocity along x and y, at the time of the last update. */
    public final double[][] values;

    private final PointCloud cloud;
    private final Formula[] formulas;
    private final boolean steady;
    private boolean known;

    public WallVelocity(PointCloud cloud, Flow flow) {
        this.cloud = cloud;
        Map<Integer, Condition> conditions = CloudFields.conditions(cloud, flow.conditions());
        points = conditions.keySet().stream().mapToInt(i -> i).toArray();
        formulas = conditions.values().stream().map(Condition::value).toArray(Formula[]::new);
        steady = conditions.values().stream().map(Condition::value).distinct().noneMatch(Formula::dependsOnTime);
        values = new double[2][points.length];
    }

    public void update(double time) {
        if (known && steady) return;
        known = true;
        for (int c = 0; c < 2; c++)
            for (int k = 0; k < points.length; k++)
                values[c][k] = formulas[k].value(c, cloud.x(points[k]), cloud.y(points[k]), 0, time);
    }

    /** Writes the values into a velocity. */
    public void impose(double[][] velocity) {
        for (int c = 0; c < 2; c++) for (int k = 0; k < points.length; k++) velocity[c][points[k]] = values[c][k];
    }
}
