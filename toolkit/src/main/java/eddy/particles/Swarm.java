package eddy.particles;

import static eddy.expr.Formulas.vector;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.Vector;
import eddy.core.internal.DoubleList;
import eddy.core.internal.Noise;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.mesh.CellMap;
import eddy.mesh.Locator;
import eddy.mesh.Mesh;
import eddy.particles.internal.CellPlanes;
import eddy.particles.internal.CellWalk;
import eddy.particles.internal.RandomPoints;
import eddy.plot.Curve;
import eddy.plot.Picture;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The particles of a {@link Tracking}, which change as {@link #until} advances them. They keep their numbers, from
 * 0.
 */
public final class Swarm {
    private static final int GRAIN = 256;

    private final Tracking tracking;
    private final Mesh mesh;
    private final int dimension;
    private final CellFields fields;
    private final CellPlanes planes;
    private final List<String> outlets;
    private final int[] outletOf;
    private final boolean[] open;
    private final @Nullable Mover[] movers = new Mover[Parallel.workers()];
    private final Map<String, List<Moment>> histories = new LinkedHashMap<>();
    private final DoubleList times = new DoubleList();
    private final Map<Integer, List<Vector>> paths = new TreeMap<>();
    /** Each particle's position, its velocity and, on a periodic mesh, the shifts that brought it back. */
    private double[] state = new double[0];

    private final int stride;
    /** Each particle's cell, or -1 - k once it has left by outlet k. */
    private int[] cells = new int[0];

    private int released;
    private long steps;
    private double time;
    /** The end of the step that is under way, and which pieces of the swarm have taken it. */
    private double next;

    private boolean[] moved = new boolean[0];

    Swarm(Tracking tracking) {
        this.tracking = tracking;
        mesh = tracking.mesh;
        dimension = mesh.dimension();
        stride = (mesh.periods().isEmpty() ? 2 : 3) * dimension;
        time = tracking.startTime;
        fields = new CellFields(tracking);
        planes = new CellPlanes(mesh);
        Map<String, int[]> groups = fields.outlets();
        outlets = List.copyOf(groups.keySet());
        open = new boolean[mesh.faces().count()];
        outletOf = new int[open.length];
        groups.forEach((name, faces) -> {
            for (int f : faces) {
                open[f] = true;
                outletOf[f] = outlets.indexOf(name);
            }
        });
        for (String name : tracking.recorded) histories.put(name, new ArrayList<>());
    }

    /** Each thread makes its own, which keeps their memory apart. */
    private Mover mover(int worker) {
        Mover mover = movers[worker];
        if (mover == null) movers[worker] = mover = new Mover(tracking, new CellWalk(planes, open), fields);
        return mover;
    }

    /** Adds so many particles at each of these points, and returns this swarm. */
    public Swarm release(int count, Vector... points) {
        if (points.length == 0)
            throw new EddyException("Say where to release the particles: release(1000, new Vector(x, y)).");
        Locator locator = mesh.locator();
        for (Vector p : points)
            if (!locator.findInCells(p.x(), p.y(), p.z())) throw locator.outside(p.x(), p.y(), p.z());
        int[] homes = Arrays.stream(points)
                .mapToInt(p -> locator.locate(p.x(), p.y(), p.z()))
                .toArray();
        CellWalk walk = new CellWalk(planes, new boolean[open.length]);
        CellMap map = mesh.cellMap();
        int first = grow((double) count * points.length, count);
        for (int k = 0; k < points.length; k++) {
            Vector p = points[k];
            locator.locate(p.x(), p.y(), p.z());
            Vector image = mesh.periods().isEmpty()
                    ? p
                    : map.at(locator.cell(), locator.reference()).point();
            for (int i = 0; i < count; i++)
                add(
                        walk,
                        homes[k],
                        image.minus(p).norm() < 1e-6 * fields.values[CellFields.STRIDE * homes[k] + CellFields.SIZE]
                                ? p
                                : image);
        }
        return follow(first);
    }

    Swarm fill(int count) {
        int first = grow(count, count);
        RandomPoints random = new RandomPoints(mesh, tracking.seed);
        CellWalk walk = new CellWalk(planes, new boolean[open.length]);
        int[] counts = random.counts(count);
        for (int c = 0; c < counts.length; c++) for (int i = 0; i < counts[c]; i++) add(walk, c, random.in(c));
        return follow(first);
    }

    private int grow(double more, int count) {
        Require.atLeast("number of particles", count, 1);
        step();
        int needed = Require.length(
                        "A swarm of " + Text.number(released + more) + " particles", stride * (released + more), 9)
                / stride;
        if (needed > cells.length) {
            cells = Arrays.copyOf(cells, Math.max(needed, released + released / 4));
            state = Arrays.copyOf(state, stride * cells.length);
        }
        return released;
    }

    private void add(CellWalk walk, int cell, Vector p) {
        walk.startIn(cell);
        for (int d = 0; d < dimension; d++) walk.to[d] = p.get(d);
        walk.finish();
        Noise noise = mover(0).noise.at(tracking.seed, released, -1);
        int k = CellFields.STRIDE * walk.cell;
        for (int d = 0; d < dimension; d++) {
            state[stride * released + d] = walk.at[d];
            state[stride * released + dimension + d] = tracking.initialVelocity != null
                    ? tracking.initialVelocity.get(d)
                    : fields.values[k + d] + fields.values[k + CellFields.DEVIATION] * noise.nextGaussian();
        }
        cells[released++] = walk.cell;
    }

    private Swarm follow(int first) {
        if (first > 0) return this;
        int count = Math.min(released, tracking.followed);
        for (int k = 0; k < count; k++) paths.put((int) ((long) k * released / count), new ArrayList<>());
        record();
        return this;
    }

    /** Advances to a time, in equal steps that are no longer than the tracking's, and returns this swarm. */
    public Swarm until(double end) {
        step();
        if (!(end >= time - 1e-12 * Math.abs(time)) || !Double.isFinite(end))
            throw new EddyException("The swarm is at t = " + Text.number(time) + " and cannot go to " + Text.number(end)
                    + ". Give a later time.");
        if (end > tracking.endTime + 1e-12 * Math.abs(end))
            throw new EddyException("The velocity is known only until t = " + Text.number(tracking.endTime) + ", not "
                    + Text.number(end) + ".");
        double start = time;
        try (Progress progress = Progress.start("Tracking")) {
            while (end - time > 1e-12 * Math.abs(end)) {
                double longest = tracking.timeStep;
                if (Double.isNaN(longest))
                    longest = Math.min(
                            fields.timeStep(),
                            (end - start) / (tracking.velocity.apply(time).dependsOnTime() ? 100 : 1));
                double left = Math.max(1, Math.ceil((end - time) / longest - 1e-6)), dt = (end - time) / left;
                next = left == 1 ? end : time + dt;
                moved = new boolean[(released - 1) / GRAIN + 1];
                step();
                progress.update((time - start) / (end - start));
            }
        }
        return this;
    }

    /** Ends the step that is under way, which an interruption may have left half done. */
    private void step() {
        if (moved.length == 0) return;
        double dt = next - time;
        fields.update(time + dt / 2);
        Formula velocity = tracking.velocity.apply(time + dt / 2);
        Parallel.tasks((released - 1) / GRAIN + 1, (task, worker) -> {
            if (moved[task]) return;
            moved[task] = true;
            Mover mover = mover(worker);
            CellWalk walk = mover.walk;
            for (int i = task * GRAIN, end = Math.min(released, i + GRAIN); i < end; i++) {
                if (cells[i] < 0) continue;
                walk.cell = cells[i];
                for (int d = 0; d < dimension; d++) {
                    walk.position[d] = state[stride * i + d];
                    walk.velocity[d] = state[stride * i + dimension + d];
                    walk.shift[d] = 0;
                }
                mover.noise.at(tracking.seed, i, steps);
                cells[i] = mover.advance(velocity, time, dt) ? walk.cell : -1 - outletOf[walk.face()];
                for (int d = 0; d < dimension; d++) {
                    state[stride * i + d] = walk.at[d];
                    state[stride * i + dimension + d] = walk.velocity[d];
                    if (stride > 2 * dimension) state[stride * i + 2 * dimension + d] += walk.shift[d];
                }
            }
        });
        moved = new boolean[0];
        steps++;
        time = next;
        record();
    }

    private void record() {
        times.add(time);
        histories.forEach((name, history) -> history.add(moment(name)));
        paths.forEach((i, path) -> {
            if (cells[i] >= 0 || !path.get(path.size() - 1).equals(position(i))) path.add(position(i));
        });
    }

    /** The time. */
    public double time() {
        return time;
    }

    /** How many particles were released. */
    public int released() {
        return released;
    }

    /** How many are still in the mesh. */
    public int count() {
        return (int) Arrays.stream(cells, 0, released).filter(c -> c >= 0).count();
    }

    /** How many have left by each outlet. The part of the boundary that has no name is called "". */
    public Map<String, Integer> removed() {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (String name : outlets) counts.put(name, 0);
        for (int i = 0; i < released; i++) if (cells[i] < 0) counts.merge(outlets.get(-1 - cells[i]), 1, Integer::sum);
        return counts;
    }

    /** How many sub-steps have ended at a face, over all particles. */
    public long crossings() {
        return Arrays.stream(movers).mapToLong(m -> m == null ? 0 : m.crossings).sum();
    }

    private double variable(int i, int which) {
        if (which >= 3) return state[stride * i + dimension + which - 3];
        return state[stride * i + which] - (stride > 2 * dimension ? state[stride * i + 2 * dimension + which] : 0);
    }

    private int checked(int particle) {
        if (particle >= 0 && particle < released) return particle;
        throw new EddyException("There is no particle " + particle + "; they count from 0 to " + (released - 1) + ".");
    }

    private Vector vector(int i, int first) {
        return new Vector(
                variable(i, first),
                dimension > 1 ? variable(i, first + 1) : 0,
                dimension > 2 ? variable(i, first + 2) : 0);
    }

    /** Where a particle is, or where it left. It runs on through periodic faces, as do moments and trajectories. */
    public Vector position(int particle) {
        return vector(checked(particle), 0);
    }

    /** A particle's velocity. */
    public Vector velocity(int particle) {
        return vector(checked(particle), 3);
    }

    /** A particle's cell, or -1 if it has left. */
    public int cell(int particle) {
        return Math.max(-1, cells[checked(particle)]);
    }

    /** A followed particle's positions, at its release and after each step. */
    public List<Vector> trajectory(int particle) {
        List<Vector> path = paths.get(particle);
        if (path != null) return List.copyOf(path);
        throw new EddyException("Particle " + particle + " is not among the " + paths.size()
                + " that are followed. Follow all of the first release with following(count).");
    }

    private double sum(IntToDoubleFunction term) {
        return Parallel.sum(released, 8192, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) if (cells[i] >= 0) sum += term.applyAsDouble(i);
            return sum;
        });
    }

    /**
     * A moment of the particles in the mesh: a mean, named by one of x, y, z for the position and u, v, w for the
     * velocity, or a covariance, named by two, as in "xu". It is NaN if none is left.
     */
    public Moment moment(String name) {
        int[] which = Moment.parse(name, dimension);
        int a = which[0], b = which[which.length - 1];
        double n = count(), meanA = sum(i -> variable(i, a)) / n, meanB = a == b ? meanA : sum(i -> variable(i, b)) / n;
        double covariance = sum(i -> (variable(i, a) - meanA) * (variable(i, b) - meanB)) / n;
        if (which.length == 1) return new Moment(meanA, Math.sqrt(covariance / n));
        double spread = sum(i -> Math.pow((variable(i, a) - meanA) * (variable(i, b) - meanB) - covariance, 2));
        return new Moment(covariance, Math.sqrt(spread) / n);
    }

    /** A moment that the tracking {@linkplain Tracking#recording records}, at the start and after each step. */
    public Moment.History history(String name) {
        List<Moment> history = histories.get(name);
        if (history == null)
            throw new EddyException("The moment \"" + name
                    + "\" was not recorded. Ask for it before the release: recording(\"" + name + "\").");
        Function<ToDoubleFunction<Moment>, Curve> curve = part -> new Curve(
                "t",
                "<" + name + ">",
                times.toArray(),
                history.stream().mapToDouble(part).toArray());
        return new Moment.History(curve.apply(Moment::value), curve.apply(Moment::low), curve.apply(Moment::high));
    }

    /** The particles per unit volume, constant in each cell; its integral is {@link #count}. */
    public Field concentration() {
        Space space = Space.discontinuous(mesh, 0);
        double[] values = new double[space.size()], volumes = mesh.cellMeasures();
        int[] counts = new int[volumes.length];
        for (int i = 0; i < released; i++) if (cells[i] >= 0) counts[cells[i]]++;
        for (int c = 0; c < counts.length; c++) values[space.unknowns(c)[0]] = counts[c] / volumes[c];
        return space.field(values).atTime(time);
    }

    private Picture canvas() {
        if (dimension == 1)
            throw new EddyException("A 1D swarm is drawn as a chart: swarm.concentration().curve().plot().");
        return dimension == 2
                ? mesh.outline()
                : Picture.of(
                        mesh.lower().x(),
                        mesh.lower().y(),
                        mesh.upper().x(),
                        mesh.upper().y());
    }

    /** A dot for each particle, or for 20,000 of them, seen along z. */
    public Picture plot() {
        int every = count() / 20_000 + 1;
        int[] shown = IntStream.range(0, released)
                .filter(i -> cells[i] >= 0 && i % every == 0)
                .toArray();
        IntFunction<double[]> axis = d ->
                Arrays.stream(shown).mapToDouble(i -> state[stride * i + d]).toArray();
        return canvas().dots(axis.apply(0), axis.apply(1), new Color(0x1f77b4));
    }

    /** The followed particles' trajectories, seen along z. */
    public Picture trajectories() {
        return canvas().lines(
                        paths.values().stream()
                                .map(path -> path.stream()
                                        .flatMapToDouble(p -> DoubleStream.of(p.x(), p.y()))
                                        .toArray())
                                .toList(),
                        new Color(0xd62728),
                        1);
    }

    @Override
    public String toString() {
        return "swarm of " + count() + " particles at t = " + Text.number(time) + " by " + tracking.algorithm()
                + (outlets.isEmpty() ? "" : "; removed: " + removed());
    }
}
