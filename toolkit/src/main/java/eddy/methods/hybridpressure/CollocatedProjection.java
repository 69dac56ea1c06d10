package eddy.methods.hybridpressure;

import eddy.flow.kit.BoundarySites;
import eddy.linalg.Operator;
import eddy.linalg.Vectors;
import eddy.particles.Operators;
import eddy.particles.PointCloud;
import eddy.particles.internal.CollocatedPoisson;
import eddy.particles.internal.SharedStencils;
import eddy.time.State;

/** Equations (5) and (6), collocated on the cloud. */
final class CollocatedProjection implements Projection {
    private final BoundarySites walls;
    private final CollocatedPoisson poisson;
    private final Operator dx, dy;
    private final double[] p, source;
    private final double[][] gradient;
    private long solves;

    CollocatedProjection(PointCloud cloud, BoundarySites walls, Operators operators, CollocatedPoisson poisson) {
        this.walls = walls;
        this.poisson = poisson;
        dx = new SharedStencils(operators.dx());
        dy = new SharedStencils(operators.dy());
        p = new double[cloud.size()];
        source = new double[cloud.size()];
        gradient = new double[2][cloud.size()];
    }

    @Override
    public double[][] gradient(double[][] predicted, double[][] onWalls, double dt, double span) {
        dx.apply(predicted[0], gradient[0]);
        dy.apply(predicted[1], gradient[1]);
        Vectors.combine(source, 1 / span, gradient[0], 1 / span, gradient[1]);
        for (int k = 0; k < walls.count(); k++) {
            int i = walls.unknown(k);
            source[i] = poisson.row(
                    i, source[i], (predicted[0][i] - onWalls[0][k]) / span, (predicted[1][i] - onWalls[1][k]) / span);
        }
        poisson.solve(source, p);
        solves++;
        dx.apply(p, gradient[0]);
        dy.apply(p, gradient[1]);
        return gradient;
    }

    @Override
    public double[] pressure() {
        return p.clone();
    }

    @Override
    public void exchange(State saved) {
        saved.arrays("projection", p);
        solves = saved.value("solves", solves);
    }

    @Override
    public long solves() {
        return solves;
    }
}
