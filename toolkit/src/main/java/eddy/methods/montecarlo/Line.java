package eddy.methods.montecarlo;

import eddy.expr.Formula;
import eddy.expr.Formulas;
import eddy.fem.Field;
import eddy.fem.Space;
import eddy.flow.Transport;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import java.util.stream.IntStream;

/** Equal cells of an interval that is periodic or has a value at both ends. */
final class Line {
    final int cells;
    final double lower;
    final double length;
    final double width;
    final boolean periodic;
    private final Mesh mesh;
    private final Formula[] ends;

    Line(Transport transport, int cells) {
        Domain domain = transport.geometry().domain();
        this.cells = cells;
        lower = domain.lower().x();
        length = domain.length(0);
        width = length / cells;
        periodic = domain.isPeriodic(0);
        Domain even = Domain.interval(lower, domain.upper().x());
        mesh = (periodic ? even.periodic() : even).segments(cells);
        ends = IntStream.range(0, periodic ? 0 : 2)
                .mapToObj(end -> transport.conditions().on(Domain.side(0, end)).value())
                .toArray(Formula[]::new);
    }

    double place(double node) {
        return lower + node * width;
    }

    /** A formula at the nodes; a periodic interval has none at its upper end. */
    double[] sample(Formula f) {
        return IntStream.range(0, periodic ? cells : cells + 1)
                .mapToDouble(i -> f.value(0, place(i), 0, 0, 0))
                .toArray();
    }

    void boundary(double time, double[] values) {
        for (int end = 0; end < ends.length; end++) values[end] = ends[end].value(0, lower + end * length, 0, 0, time);
    }

    Field nodal(double[] values) {
        return Space.lagrange(mesh, 1)
                .interpolate(Formulas.formula(x -> values[(int) Math.round((x - lower) / width) % values.length]));
    }

    Field bins(double[] values) {
        return Space.discontinuous(mesh, 0).interpolate(Formulas.formula(x -> values[(int) ((x - lower) / width)]));
    }
}
