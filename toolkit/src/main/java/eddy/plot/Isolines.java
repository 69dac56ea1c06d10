package eddy.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lines of equal value, by marching squares on a function's samples. With no levels, they follow the colours or
 * round numbers.
 */
record Isolines(Layer.Fill function, double[] levels) implements Layer {
    private static final int USUAL_COUNT = 14;
    /** A square's corners in order, as steps to the right and down. */
    private static final int[] RIGHT = {0, 1, 1, 0};

    private static final int[] DOWN = {0, 0, 1, 1};

    @Override
    public void paint(Canvas canvas) {
        for (double level : chosen(canvas)) {
            List<double[]> segments = trace(canvas.view(), level);
            // Between two of its own bands a line would flicker from white to dark, so its level decides.
            if (function.equals(canvas.ground()))
                canvas.stroke(segments, Layer.ink(canvas.colours().isDark(level)), 0.8);
            else canvas.contrast(segments, 0.8);
        }
    }

    private double[] chosen(Canvas canvas) {
        if (levels.length > 0) return levels;
        ColourScale colours = canvas.colours();
        boolean coloured = function.equals(canvas.ground());
        if (coloured && canvas.chosenLevels()) return colours.edges();
        if (coloured)
            return Ticks.of(colours.low(), colours.high(), colours.log(), USUAL_COUNT)
                    .values();
        return Colouring.USUAL
                .scale(Arrays.stream(function.values(canvas.view())))
                .map(own -> Ticks.round(own.low(), own.high(), USUAL_COUNT))
                .orElse(levels);
    }

    List<double[]> trace(View view, double level) {
        double[] values = function.values(view);
        List<double[]> segments = new ArrayList<>();
        double[] corner = new double[4];
        double[] crossings = new double[8];
        for (int row = 0; row + 1 < view.height(); row++) {
            for (int column = 0; column + 1 < view.width(); column++) {
                for (int k = 0; k < 4; k++)
                    corner[k] = values[(row + DOWN[k]) * view.width() + column + RIGHT[k]] - level;
                if (!Double.isFinite(corner[0] + corner[1] + corner[2] + corner[3])) continue;
                int count = 0;
                for (int k = 0; k < 4; k++) {
                    int next = (k + 1) % 4;
                    if ((corner[k] > 0) == (corner[next] > 0)) continue;
                    double part = corner[k] / (corner[k] - corner[next]);
                    crossings[count++] = view.x(column + 0.5 + RIGHT[k] + part * (RIGHT[next] - RIGHT[k]));
                    crossings[count++] = view.y(row + 0.5 + DOWN[k] + part * (DOWN[next] - DOWN[k]));
                }
                for (int from = 0; from < count; from += 4) segments.add(Arrays.copyOfRange(crossings, from, from + 4));
            }
        }
        return segments;
    }
}
