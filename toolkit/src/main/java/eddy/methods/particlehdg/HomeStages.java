package eddy.methods.particlehdg;

import eddy.fem.internal.TriangleMaps;
import eddy.particles.internal.TrianglePolynomials;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The stages of {@link Mover} for the particles of one cell, in vector instructions. Each stops when it leaves the cell. */
final class HomeStages {
    /** It is written for degrees 1 and 2. */
    static final int MOST_POLYNOMIALS = 6;

    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

    private HomeStages() {}

    /** Works on some columns of the mover's rows, and may overwrite the results of those after them. */
    static void take(
            TrianglePolynomials polynomials, double[] f, int cell, double dt, double[] work, int from, int to) {
        TriangleMaps maps = polynomials.maps;
        int u = 2 * cell * polynomials.size, v = u + polynomials.size;
        boolean linear = polynomials.size < MOST_POLYNOMIALS;
        double u20 = linear ? 0 : f[u + 3], u11 = linear ? 0 : f[u + 4], u02 = linear ? 0 : f[u + 5];
        double v20 = linear ? 0 : f[v + 3], v11 = linear ? 0 : f[v + 4], v02 = linear ? 0 : f[v + 5];
        double u00 = f[u], u10 = f[u + 1], u01 = f[u + 2], v00 = f[v], v10 = f[v + 1], v01 = f[v + 2];
        double xiX = maps.slope(cell, 0, 0), xiY = maps.slope(cell, 0, 1);
        double etaX = maps.slope(cell, 1, 0), etaY = maps.slope(cell, 1, 1);
        double originX = maps.origin(cell, 0), originY = maps.origin(cell, 1);
        DoubleVector zero = DoubleVector.zero(SPECIES),
                arrived = DoubleVector.broadcast(SPECIES, (double) Mover.ARRIVED);
        for (int i = from; i < to; i += SPECIES.length()) {
            DoubleVector x0 = DoubleVector.fromArray(SPECIES, work, Mover.X0 + i);
            DoubleVector y0 = DoubleVector.fromArray(SPECIES, work, Mover.Y0 + i);
            DoubleVector x = x0, y = y0, wayX = zero, wayY = zero, done = arrived;
            DoubleVector dx = x.sub(originX), dy = y.sub(originY);
            DoubleVector a = dx.mul(xiX).add(dy.mul(xiY)), b = dx.mul(etaX).add(dy.mul(etaY));
            for (int stage = 0; stage < Mover.STAGES; stage++) {
                DoubleVector alongX = a.mul(u20)
                        .add(b.mul(u11))
                        .add(u10)
                        .fma(a, b.mul(u02).add(u01).mul(b).add(u00));
                DoubleVector alongY = a.mul(v20)
                        .add(b.mul(v11))
                        .add(v10)
                        .fma(a, b.mul(v02).add(v01).mul(b).add(v00));
                VectorMask<Double> atHome = done.compare(VectorOperators.EQ, arrived);
                double weight = dt * Mover.WEIGHT[stage], ofVelocity = dt * Mover.OF_VELOCITY[stage];
                wayX = wayX.blend(alongX.mul(weight).add(wayX), atHome);
                wayY = wayY.blend(alongY.mul(weight).add(wayY), atHome);
                x = x.blend(alongX.mul(ofVelocity).add(x0).add(wayX.mul(Mover.OF_WAY[stage])), atHome);
                y = y.blend(alongY.mul(ofVelocity).add(y0).add(wayY.mul(Mover.OF_WAY[stage])), atHome);
                dx = x.sub(originX);
                dy = y.sub(originY);
                a = dx.mul(xiX).add(dy.mul(xiY));
                b = dx.mul(etaX).add(dy.mul(etaY));
                VectorMask<Double> outside =
                        a.min(b).min(a.add(b).neg().add(1.0)).compare(VectorOperators.LT, zero);
                done = done.min(arrived.blend(DoubleVector.broadcast(SPECIES, stage + 1.0), outside));
            }
            x.intoArray(work, Mover.X + i);
            y.intoArray(work, Mover.Y + i);
            wayX.intoArray(work, Mover.WAY_X + i);
            wayY.intoArray(work, Mover.WAY_Y + i);
            done.intoArray(work, Mover.DONE + i);
        }
    }
}
