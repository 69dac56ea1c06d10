package eddy.plot;

import eddy.core.internal.DoubleList;
import eddy.core.internal.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** Streamlines that keep their distance: one ends where it enters a square of pixels that another has crossed. */
final class Streamlines {
    private static final int SQUARE = 7;
    private static final int SHORTEST = 30;

    private final View view;
    private final DoubleBinaryOperator u;
    private final DoubleBinaryOperator v;
    private final int across;
    private final boolean[] taken;

    Streamlines(View view, DoubleBinaryOperator u, DoubleBinaryOperator v) {
        this.view = view;
        this.u = u;
        this.v = v;
        across = view.width() / SQUARE + 1;
        taken = new boolean[across * (view.height() / SQUARE + 1)];
    }

    List<double[]> trace() {
        List<double[]> lines = new ArrayList<>();
        for (int k = 0; k < taken.length; k++) {
            int square = (int) ((taken.length / 2 + 7919L * k) % taken.length);
            if (taken[square]) continue;
            IntList crossed = new IntList();
            int row = square / across;
            double x = view.x((square % across + 0.5) * SQUARE);
            double y = view.y((row + 0.5) * SQUARE);
            double[] ahead = follow(x, y, 1, crossed);
            double[] behind = follow(x, y, -1, crossed);
            if (ahead.length + behind.length >= 2 * SHORTEST) {
                lines.addAll(List.of(ahead, behind));
                if (ahead.length > SHORTEST) lines.add(arrow(ahead, ahead.length / 4 * 2));
            } else {
                for (int i : crossed.toArray()) taken[i] = false;
            }
        }
        return lines;
    }

    private static double[] arrow(double[] line, int i) {
        double dx = line[i] - line[i - 2];
        double dy = line[i + 1] - line[i - 1];
        return new double[] {
            line[i] - 3 * dx - 1.5 * dy,
            line[i + 1] - 3 * dy + 1.5 * dx,
            line[i],
            line[i + 1],
            line[i] - 3 * dx + 1.5 * dy,
            line[i + 1] - 3 * dy - 1.5 * dx
        };
    }

    /** Midpoint steps of a pixel and a half, along the flow or against it. */
    private double[] follow(double startX, double startY, int sign, IntList crossed) {
        double step = sign * 1.5 * (view.x(1) - view.x(0));
        DoubleList line = new DoubleList();
        double x = startX;
        double y = startY;
        int current = square(x, y);
        for (int inSquare = 0; current >= 0 && inSquare < 3 * SQUARE; inSquare++) {
            line.add(x);
            line.add(y);
            if (!taken[current]) crossed.add(current);
            taken[current] = true;
            double angle = direction(x, y);
            angle = direction(x + 0.5 * step * Math.cos(angle), y + 0.5 * step * Math.sin(angle));
            x += step * Math.cos(angle);
            y += step * Math.sin(angle);
            int next = square(x, y);
            if (next == current) continue;
            current = next < 0 || taken[next] ? -1 : next;
            inSquare = 0;
        }
        return line.toArray();
    }

    private double direction(double x, double y) {
        if (Double.isNaN(x)) return x;
        double a = u.applyAsDouble(x, y);
        double b = v.applyAsDouble(x, y);
        return a == 0 && b == 0 ? Double.NaN : Math.atan2(b, a);
    }

    private int square(double x, double y) {
        double column = view.column(x);
        double row = view.row(y);
        return column >= 0 && column < view.width() && row >= 0 && row < view.height()
                ? (int) row / SQUARE * across + (int) column / SQUARE
                : -1;
    }
}
