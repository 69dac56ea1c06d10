package eddy.methods.finitepoint;

import eddy.core.EddyException;
import eddy.core.internal.Parallel;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.flow.Flow;
import eddy.flow.FlowSolution;
import eddy.flow.ParticleSimulation;
import eddy.flow.internal.CloudFields;
import eddy.flow.kit.BoundarySites;
import eddy.linalg.Vectors;
import eddy.particles.PointCloud;
import eddy.particles.internal.Support;
import eddy.time.State;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/** The steps of the finite point method. Positions are kept as shifts from home, so that periods need no care. */
final class MovingPoints implements ParticleSimulation {
    private static final int GRAIN = 256, NEAREST = 9;

    private final Flow flow;
    private final FinitePoint method;
    private final PointCloud lattice, home;
    private final CloudFields fields;
    private final BoundarySites walls;
    private final PressureIteration poisson;
    private final Formula force;
    private final boolean forceVaries;
    private final double spacing, radius;
    private final double[] homeX, homeY, x, y, p, source;
    private final double[][] u, predicted, forcing, shift, regularShift;
    private final Support[] supports =
            Stream.generate(Support::new).limit(Parallel.workers()).toArray(Support[]::new);
    private Surroundings surroundings;
    private Weights moving, regular;
    private double allowance, largestShift;
    private long remeshings;

    MovingPoints(Flow flow, int resolution, FinitePoint method) {
        this.flow = flow;
        this.method = method;
        lattice = PointCloud.lattice(
                flow.geometry().domain(), Require.atLeast("resolution of FinitePoint", resolution, 4));
        home = lattice.jittered(method.jitter, method.seed);
        fields = new CloudFields(flow.geometry(), resolution);
        walls = BoundarySites.of(home, flow.conditions());
        spacing = home.spacing();
        radius = 3 * spacing;
        poisson = new PressureIteration(home, resolution, radius, method.gamma);
        int n = home.size();
        homeX = home.values(Formulas.formula("x"));
        homeY = home.values(Formulas.formula("y"));
        x = homeX.clone();
        y = homeY.clone();
        p = new double[n];
        source = new double[n];
        u = new double[2][n];
        predicted = new double[2][n];
        forcing = new double[2][n];
        shift = new double[2][n];
        regularShift = new double[2][n];
        force = flow.bodyForce();
        forceVaries = !force.isConstant();
        CloudFields.sample(flow.initial(), x, y, 0, u);
        CloudFields.sample(force, x, y, 0, forcing);
        walls.impose(0, u);
        allow(0.4 * spacing);
    }

    /** Makes the lists long enough for shifts of up to this length. */
    private void allow(double length) {
        allowance = length;
        surroundings = new Surroundings(home, homeX, homeY, (radius + 2 * length) * Support.RIM);
        moving = new Weights(surroundings.start);
        regular = new Weights(surroundings.start);
        fit(regular, regularShift, longest(regularShift));
    }

    private static double longest(double[][] vectors) {
        double most = 0;
        for (int i = 0; i < vectors[0].length; i++) {
            double square = vectors[0][i] * vectors[0][i] + vectors[1][i] * vectors[1][i];
            if (square > most) most = square;
        }
        return Math.sqrt(most);
    }

    private void each(ObjIntConsumer<Support> work) {
        Parallel.tasks((homeX.length + GRAIN - 1) / GRAIN, (task, worker) -> {
            for (int i = task * GRAIN; i < Math.min(homeX.length, (task + 1) * GRAIN); i++)
                work.accept(supports[worker], i);
        });
    }

    private void fit(Weights weights, double[][] shifts, double largest) {
        each((s, i) -> {
            surroundings.within(i, shifts[0][i], shifts[1][i], radius, shifts, largest, s);
            s.gaussian(radius);
            if (!weights.fit(i, s)) throw s.degenerate(homeX[i] + shifts[0][i], homeY[i] + shifts[1][i]);
        });
    }

    /** Equation (4); returns whether it is time to remesh. */
    private boolean move(double dt) {
        double farthest = 0;
        for (int i = 0; i < x.length; i++) {
            if (home.isWall(i)) continue;
            shift[0][i] += dt * u[0][i];
            shift[1][i] += dt * u[1][i];
            double dx = shift[0][i] - regularShift[0][i], dy = shift[1][i] - regularShift[1][i];
            if (dx * dx + dy * dy > farthest) farthest = dx * dx + dy * dy;
        }
        if (farthest > 4 * spacing * spacing)
            throw new EddyException(
                    "A particle has gone " + Text.number(Math.sqrt(farthest) / spacing, 2)
                            + " spacings since the last remeshing, so the run is unstable. Use a smaller time step, or raise the resolution.");
        largestShift = longest(shift);
        if (largestShift > allowance) allow(1.25 * largestShift);
        return Math.sqrt(farthest) >= method.drift * spacing;
    }

    private void locate() {
        Vectors.combine(x, 1, homeX, 1, shift[0]);
        Vectors.combine(y, 1, homeY, 1, shift[1]);
    }

    @Override
    public void step(double time, double dt) {
        boolean remesh = move(dt);
        fit(moving, shift, largestShift);
        if (forceVaries) {
            locate();
            CloudFields.sample(force, x, y, time + dt, forcing);
        }
        each((s, i) -> moving.laplacians(i, u, predicted));
        for (int c = 0; c < 2; c++) {
            Vectors.combine(predicted[c], 1, u[c], dt * flow.viscosity(), predicted[c]);
            Vectors.add(predicted[c], dt, forcing[c]);
        }
        if (remesh) remesh();
        Weights w = remesh ? regular : moving;
        walls.impose(time + dt, u);
        each((s, i) -> source[i] =
                poisson.row(i, w.divergence(i, predicted), predicted[0][i] - u[0][i], predicted[1][i] - u[1][i]) / dt);
        poisson.solve(w, source, p, u, this::particles);
        for (int c = 0; c < 2; c++) Vectors.combine(u[c], 1, predicted[c], -dt, u[c]);
        walls.impose(time + dt, u);
    }

    /** Interpolates the predicted velocity, and the pressure as a first guess, to the regular set, by (21). */
    private void remesh() {
        if (method.renews) {
            PointCloud next = lattice.jittered(method.jitter, method.seed + ++remeshings);
            Arrays.setAll(regularShift[0], i -> next.x(i) - homeX[i]);
            Arrays.setAll(regularShift[1], i -> next.y(i) - homeY[i]);
            double longest = longest(regularShift);
            if (longest > allowance) allow(1.25 * longest);
            else fit(regular, regularShift, longest);
        }
        each((s, i) -> {
            s.size = 1;
            s.index[0] = i;
            s.value[0] = 1;
            if (!home.isWall(i)) interpolation(i, s);
            double a = 0, b = 0, c = 0;
            for (int k = 0; k < s.size; k++) {
                a += s.value[k] * predicted[0][s.index[k]];
                b += s.value[k] * predicted[1][s.index[k]];
                c += s.value[k] * p[s.index[k]];
            }
            u[0][i] = a;
            u[1][i] = b;
            source[i] = c;
        });
        System.arraycopy(source, 0, p, 0, p.length);
        for (int c = 0; c < 2; c++) {
            System.arraycopy(u[c], 0, predicted[c], 0, p.length);
            System.arraycopy(regularShift[c], 0, shift[c], 0, p.length);
        }
    }

    /** Fits to the nine nearest particles, or to all within the radius if those are degenerate. */
    private void interpolation(int i, Support s) {
        double px = regularShift[0][i], py = regularShift[1][i];
        surroundings.within(i, px, py, 1.8 * spacing, shift, largestShift, s);
        if (s.size < NEAREST) surroundings.within(i, px, py, radius, shift, largestShift, s);
        if (s.size > NEAREST) s.sort(true);
        s.size = Math.min(s.size, NEAREST);
        s.gaussian(radius);
        if (s.fitValue()) return;
        surroundings.within(i, px, py, radius, shift, largestShift, s);
        s.gaussian(radius);
        if (!s.fitValue()) throw s.degenerate(homeX[i] + px, homeY[i] + py);
    }

    @Override
    public void exchange(State saved) {
        saved.arrays(
                "particles",
                u[0],
                u[1],
                p,
                shift[0],
                shift[1],
                regularShift[0],
                regularShift[1],
                forcing[0],
                forcing[1]);
        remeshings = saved.value("remeshings", remeshings);
        allowance = saved.value("allowance", allowance);
        poisson.exchange(saved);
        if (saved.isRestoring()) allow(allowance);
    }

    @Override
    public List<double[]> state() {
        return List.of(u[0], u[1], p, shift[0], shift[1]);
    }

    /** The limits (22) to (24), with a margin: (23) is barely stable on a lattice. */
    @Override
    public double stableTimeStep() {
        double speed = Math.max(flow.speed(), longest(u));
        return Math.min(
                Math.min(0.12 * radius / speed, 0.08 * radius * radius / flow.viscosity()),
                0.125 * Math.sqrt(radius / longest(forcing)));
    }

    @Override
    public boolean fluctuates() {
        return true;
    }

    @Override
    public PointCloud particles() {
        locate();
        return home.movedTo(x, y);
    }

    @Override
    public double[] velocity(int axis) {
        return u[axis].clone();
    }

    @Override
    public double[] pressure() {
        return p.clone();
    }

    @Override
    public long iterations() {
        return poisson.iterations;
    }

    @Override
    public FlowSolution solution(double time) {
        return fields.solution(flow, time, particles(), velocity(0), velocity(1), p);
    }
}
