package eddy.methods.particlehdg;

import eddy.core.Vector;
import eddy.core.internal.Noise;
import eddy.core.internal.Require;
import eddy.expr.Formula;
import eddy.flow.Condition;
import eddy.flow.Flow;
import eddy.mesh.Faces;
import eddy.mesh.Mesh;
import eddy.particles.internal.CellParticles;
import eddy.particles.internal.CellPlanes;
import eddy.particles.internal.CellWalk;
import eddy.particles.internal.RandomPoints;
import eddy.particles.internal.TrianglePolynomials;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Places the particles, feeds them in where the flow enters, and keeps each cell's number within bounds if asked to. */
final class Population {
    /** A particle's row: position, velocity and last acceleration. */
    static final int VELOCITY = 2, ACCELERATION = 4, STRIDE = 6;

    final CellParticles particles;
    /** The faces through which particles may leave. */
    final boolean[] open;

    private final ParticleHdg method;
    private final Mesh mesh;
    private final TrianglePolynomials polynomials;
    private final CellWalk walk;
    private final Noise noise = new Noise();
    private final List<Opening> openings = new ArrayList<>();
    private final double[] wanted;
    private final double negligible;

    /** A boundary face from a along a span, with the velocity given there, if any. */
    private record Opening(
            int face,
            int cell,
            Vector a,
            Vector span,
            @Nullable Formula velocity) {}

    Population(ParticleHdg method, Flow flow, CellPlanes planes, TrianglePolynomials polynomials) {
        this.method = method;
        this.polynomials = polynomials;
        mesh = planes.mesh();
        particles = new CellParticles(mesh.cellCount(), STRIDE);
        Faces faces = mesh.faces();
        open = new boolean[faces.count()];
        walk = new CellWalk(planes, new boolean[open.length]);
        negligible = 1e-9 * flow.speed();
        double density = method.perCell * mesh.cellCount() / mesh.measure();
        wanted = Arrays.stream(mesh.cellMeasures())
                .map(area -> density > 0 ? density * area : 6 * polynomials.size)
                .toArray();
        flow.conditions().on(mesh).forEach((c, own) -> {
            boolean given = c.kind() == Condition.Kind.VALUE;
            if (c.kind() == Condition.Kind.SLIP || (given && c.value().isZero())) return;
            for (int f : own) {
                Vector a = mesh.vertex(faces.vertices(f)[0]);
                openings.add(new Opening(
                        f,
                        faces.cell(f, 0),
                        a,
                        mesh.vertex(faces.vertices(f)[1]).minus(a),
                        given ? c.value() : null));
            }
        });
    }

    /** The first particles, with a formula's velocity or else the mesh's. */
    void seed(@Nullable Formula initial, double[] velocity) {
        RandomPoints random = new RandomPoints(mesh, method.seed);
        int total = Require.length(
                "Seeding the particles", Math.rint(Arrays.stream(wanted).sum()), 120);
        int[] counts = method.perCell > 0
                ? random.counts(total)
                : Arrays.stream(wanted).mapToInt(n -> (int) n).toArray();
        for (int c = 0; c < counts.length; c++)
            for (int i = 0; i < counts[c]; i++) {
                Vector p = random.in(c);
                int row = particles.add(c, p.x(), p.y());
                for (int d = 0; d < 2; d++)
                    particles.data[row + VELOCITY + d] = initial != null
                            ? initial.value(d, p.x(), p.y(), 0, 0)
                            : polynomials.value(velocity, d, c, p.x(), p.y());
            }
        particles.sort();
    }

    /** Gives all particles the mesh's velocity. */
    void reset(double[] velocity) {
        particles.sort();
        double[] data = particles.data;
        for (int i = 0; i < particles.count(); i++)
            for (int d = 0; d < 2; d++)
                data[STRIDE * i + VELOCITY + d] =
                        polynomials.value(velocity, d, particles.cell[i], data[STRIDE * i], data[STRIDE * i + 1]);
    }

    private double velocity(Opening o, int d, double s, double time, double[] field) {
        double x = o.a.x() + s * o.span.x(), y = o.a.y() + s * o.span.y();
        return o.velocity != null ? o.velocity.value(d, x, y, 0, time) : polynomials.value(field, d, o.cell, x, y);
    }

    /** The inward velocity at a part s of a face, times the face's length. */
    private double inflow(Opening o, double s, double time, double[] field) {
        return velocity(o, 1, s, time, field) * o.span.x() - velocity(o, 0, s, time, field) * o.span.y();
    }

    /** Opens the faces through which the flow may leave at a time. */
    void updateOpenings(double time, double[] velocity) {
        for (Opening o : openings)
            open[o.face] = o.velocity == null || inflow(o, 0.5, time, velocity) < -negligible * o.span.norm();
    }

    /**
     * After a move, tops up the cells at inlets. The new particles lie in the strip that came in during the step, and have the
     * boundary's velocity less the acceleration that this step will give them for the time before they entered.
     */
    void feed(long step, double time, double dt, double[] velocity, double[] acceleration) {
        if (openings.isEmpty()) return;
        int[] counts = new int[wanted.length];
        for (int i = 0; i < particles.count(); i++) if (particles.cell[i] >= 0) counts[particles.cell[i]]++;
        for (Opening o : openings) {
            double first = Math.max(0, inflow(o, 0.21, time + dt / 2, velocity)),
                    second = Math.max(0, inflow(o, 0.79, time + dt / 2, velocity));
            if (first + second <= negligible * o.span.norm()) continue;
            noise.at(method.seed, step, o.face);
            double swept = (first + second) / 2 * dt / mesh.cellMeasure(o.cell);
            // A strip that covers much of its cell needs more than the cell lacks, as it reaches into others.
            long count =
                    Math.round(swept > 0.3 ? wanted[o.cell] * Math.min(swept, 50) : wanted[o.cell] - counts[o.cell]);
            for (int i = 0; i < count; i++) {
                double s = (noise.nextDouble() + (noise.nextDouble() * (first + second) < first ? 0 : 1)) / 2;
                double inside = dt * noise.nextDouble(), entry = time + dt - inside;
                double u = velocity(o, 0, s, entry, velocity), v = velocity(o, 1, s, entry, velocity);
                double x = o.a.x() + s * o.span.x(), y = o.a.y() + s * o.span.y();
                int c = walk.move(o.cell, x, y, x + inside * u, y + inside * v),
                        row = particles.add(c, walk.at[0], walk.at[1]);
                counts[c]++;
                for (int d = 0; d < 2; d++) {
                    double a = polynomials.value(acceleration, d, c, walk.at[0], walk.at[1]);
                    particles.data[row + VELOCITY + d] = (d == 0 ? u : v) - (dt - inside) * a;
                    particles.data[row + ACCELERATION + d] = a;
                }
            }
        }
    }

    /** Refills and thins the cells of sorted particles; the next sort puts them in order. */
    void balance(long step, double[] velocity, double[] acceleration) {
        if (method.perCell > 0) return;
        for (int c = 0; c < wanted.length; c++) {
            int count = particles.count(c);
            if (count >= wanted[c] / 2 && count <= 2 * wanted[c]) continue;
            noise.at(method.seed, step, -1 - c);
            for (int i = particles.start[c]; count > wanted[c] && i < particles.start[c + 1]; i++)
                if (noise.nextDouble() * count > 1.5 * wanted[c]) particles.cell[i] = -1;
            for (; count < wanted[c]; count++) {
                double a = Math.sqrt(noise.nextDouble()), b = noise.nextDouble();
                double x = (1 - a) * mesh.node(c, 0, 0) + a * ((1 - b) * mesh.node(c, 1, 0) + b * mesh.node(c, 2, 0));
                double y = (1 - a) * mesh.node(c, 0, 1) + a * ((1 - b) * mesh.node(c, 1, 1) + b * mesh.node(c, 2, 1));
                int row = particles.add(c, x, y);
                for (int d = 0; d < 2; d++) {
                    particles.data[row + VELOCITY + d] = polynomials.value(velocity, d, c, x, y);
                    particles.data[row + ACCELERATION + d] = polynomials.value(acceleration, d, c, x, y);
                }
            }
        }
    }
}
