package eddy.methods.lowmach;

import eddy.core.NotFiniteException;
import eddy.core.Vector;
import eddy.core.internal.Parallel;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.flow.Condition;
import eddy.flow.Transport;
import eddy.flow.internal.CellBoundary;
import eddy.flow.kit.BoundarySites;
import eddy.linalg.Inverse;
import eddy.linalg.Operator;
import eddy.linalg.Preconditioner;
import eddy.linalg.Solver;
import eddy.linalg.SparseMatrix;
import eddy.volumes.internal.CellVolumes;
import eddy.volumes.internal.FaceValues;
import eddy.volumes.internal.Sushi;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The balance (2.39) of one scalar, with the last projection's mass fluxes. MUSCL is explicit, in as many parts as
 * keep the bounds.
 */
final class CarriedScalar {
    /** The cells' values, then the boundary's. */
    final double[] values;

    private final CellVolumes grid;
    private final Diamonds diamonds;

    private final Formula source;
    private final @Nullable FaceValues muscl;
    private final @Nullable Sushi sushi;
    private final @Nullable Operator diffusion;
    private final BoundarySites boundary;
    /**
     * For each boundary face, its cell, and whether its value holds for diffusion too, which it does not at an opening.
     */
    private final int[] inner;

    private final boolean[] held;
    private final double[] share, flux, onFaces, capacity, factor, stiffness, diagonal, right, change, padded, product;
    private final Inverse iteration;
    final Forecast forecast;
    private double rate;

    CarriedScalar(
            Transport data,
            CellVolumes grid,
            Diamonds diamonds,
            Walls walls,
            @Nullable FaceValues muscl,
            double[] factor) {

        this.grid = grid;
        this.diamonds = diamonds;
        this.muscl = muscl;
        this.factor = factor;
        source = data.source();
        boundary = CellBoundary.sites(grid, data.conditions());
        inner = boundary.unknowns();
        held = new boolean[inner.length];
        for (int b = 0; b < held.length; b++)
            held[b] = boundary.has(b, Condition.Kind.VALUE)
                    && !data.diffusivity().isZero()
                    && !walls.open[diamonds.ofFace[grid.meshFace[grid.interior + b]]];
        share = IntStream.range(0, grid.faces)
                .mapToDouble(f -> {
                    Vector whole = grid.mesh.faces().areaVector(grid.meshFace[f]);
                    return CellVolumes.at(grid.area, f).dot(whole) / whole.dot(whole);
                })
                .toArray();
        flux = new double[grid.faces];
        onFaces = new double[grid.faces];
        values = new double[grid.size()];
        padded = new double[values.length];
        product = new double[values.length];
        capacity = new double[grid.cells];
        diagonal = new double[grid.cells];
        right = new double[grid.cells];
        change = new double[grid.cells];
        CellVolumes.sample(data.initial(), 0, 0, grid.centre, values);
        sushi = data.diffusivity().isZero() ? null : new Sushi(grid, place -> held[place - grid.cells]);
        double[][] k = grid.sample(data.diffusivity(), 0);
        for (double[] entry : k) Arrays.setAll(entry, c -> entry[c] * diamonds.turn(grid.centre[3 * c]));
        diffusion = sushi == null ? null : sushi.operator(k, factor);
        stiffness = sushi == null ? new double[grid.cells] : sushi.matrix(k).diagonal();
        forecast = new Forecast(grid.cells);
        iteration = Solver.bicgstab(Preconditioner.none())
                .tolerance(1e-10)
                .maxIterations(5000)
                .prepare(
                        (in, out) -> {
                            System.arraycopy(in, 0, padded, 0, in.length);
                            apply(padded, out, false);
                            for (int c = 0; c < out.length; c++) out[c] += rate * capacity[c] * in[c];
                        },
                        (in, out) -> {
                            for (int c = 0; c < out.length; c++) out[c] = in[c] / diagonal[c];
                        },
                        grid.cells);
    }

    private boolean isKnown(int place) {
        int b = place - grid.cells;
        return held[b] || (boundary.has(b, Condition.Kind.VALUE) && flux[grid.interior + b] < 0);
    }

    /** Takes the mass fluxes, and sets the boundary's values for them. */
    void prepare(double[] massFlux, double time) {
        for (int f = 0; f < flux.length; f++) flux[f] = share[f] * massFlux[diamonds.ofFace[grid.meshFace[f]]];
        bound(time);
    }

    private void bound(double time) {
        for (int b = 0; b < inner.length; b++)
            values[grid.cells + b] = isKnown(grid.cells + b) ? boundary.value(b, 0, time) : values[inner[b]];
    }

    /** The implicit terms without the mass. Inflow without a given value repeats the cell's, and so brings nothing. */
    private void apply(double[] v, double[] out, boolean withData) {
        if (diffusion != null) diffusion.apply(v, product);
        Parallel.range(grid.cells, Diamonds.GRAIN, (from, to) -> {
            for (int c = from; c < to; c++) {
                double sum = product[c];
                for (int h = grid.start[c]; muscl == null && h < grid.start[c + 1]; h++) {
                    double in = -grid.sign[h] * flux[grid.face[h]];
                    if (in > 0 && (withData || grid.other[h] < grid.cells || isKnown(grid.other[h])))
                        sum += in * (v[c] - v[grid.other[h]]);
                }
                out[c] = sum;
            }
        });
    }

    /** Advances the values while the density goes from one array to the other. */
    void step(double time, double dt, double[] before, double[] after) {
        if (muscl != null) convect(muscl, time, dt, before, after);
        bound(time + dt);
        rate = 1 / dt;
        for (int c = 0; c < grid.cells; c++) {
            capacity[c] = diamonds.volume[c] * (muscl == null ? before[c] : after[c]);
            diagonal[c] = rate * capacity[c] + factor[c] * stiffness[c];
        }
        if (muscl != null && sushi == null && source.isZero()) return;
        apply(values, change, true);
        CellVolumes.sample(source, 0, time + dt, grid.centre, right);
        for (int c = 0; c < grid.cells; c++) right[c] = diamonds.volume[c] * right[c] - change[c];
        if (sushi != null) addBoundaryFluxes(sushi.onFaces, time + dt);
        forecast.guess(dt, change);
        iteration.solve(right, change);
        forecast.remember(change);
        for (int c = 0; c < grid.cells; c++) values[c] += change[c];
        bound(time + dt);
    }

    private void addBoundaryFluxes(SparseMatrix weights, double time) {
        for (int b = 0, f = grid.interior; b < inner.length; b++, f++) {
            if (!boundary.has(b, Condition.Kind.FLUX)
                    || boundary.condition(b).value().isZero()) continue;
            double inflow = boundary.value(b, 0, time)
                    * share[f]
                    * Math.sqrt(diamonds.across(diamonds.ofFace[grid.meshFace[f]], diamonds.area));
            for (int k = weights.rowStart()[f]; k < weights.rowStart()[f + 1]; k++)
                right[weights.columns()[k]] += weights.values()[k] * inflow;
        }
    }

    private void convect(FaceValues scheme, double time, double dt, double[] before, double[] after) {
        for (int c = 0; c < grid.cells; c++) capacity[c] = diamonds.volume[c] * Math.min(before[c], after[c]);
        double needed = Math.max(1, Math.ceil(dt * scheme.fastestRate(flux, capacity, true)));
        if (!(needed < 1e4)) throw new NotFiniteException("The flow crosses thousands of cells in one step.");
        for (int part = 1, parts = (int) needed; part <= parts; part++) {
            bound(time + dt * (part - 1) / parts);
            scheme.compute(flux, values, onFaces);
            double done = part / needed;
            Parallel.range(grid.cells, 2 * Diamonds.GRAIN, (from, to) -> {
                for (int c = from; c < to; c++)
                    values[c] -= dt
                            / needed
                            * grid.outflow(c, flux, onFaces, values[c])
                            / (diamonds.volume[c] * (before[c] + done * (after[c] - before[c])));
            });
        }
    }

    /** The value on the boundary face of each unknown. */
    void onBoundary(double[] byUnknown) {
        for (int b = 0; b < inner.length; b++)
            byUnknown[diamonds.ofFace[grid.meshFace[grid.interior + b]]] = values[grid.cells + b];
    }

    Field field() {
        return grid.linear(values, this::isKnown);
    }

    /** What the scheme's diffusion brings in through a boundary that has a given value. */
    Function<String, OptionalDouble> inflows() {
        double[] reactions = new double[values.length];
        if (diffusion != null) diffusion.apply(values, reactions);
        return name -> {
            Set<Integer> faces = Arrays.stream(grid.mesh.boundary(name)).boxed().collect(Collectors.toSet());
            int[] own = IntStream.range(0, inner.length)
                    .filter(b -> faces.contains(grid.meshFace[grid.interior + b]))
                    .toArray();
            return Arrays.stream(own).allMatch(b -> held[b])
                    ? OptionalDouble.of(Arrays.stream(own)
                            .mapToDouble(b -> reactions[grid.cells + b])
                            .sum())
                    : OptionalDouble.empty();
        };
    }
}
