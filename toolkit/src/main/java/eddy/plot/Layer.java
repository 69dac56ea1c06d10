package eddy.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One thing that a picture draws. */
interface Layer {
    void paint(Canvas canvas);

    /** The values that the colour bar must cover. */
    @SuppressWarnings("UnusedVariable")
    default double[] values(View view) {
        return new double[0];
    }

    /** The colour of lines on a dark or a light ground. */
    static Color ink(boolean onDark) {
        return new Color(onDark ? 0xF4F4F4 : 0x202020);
    }

    /**
     * What a layer draws on. {@code ground} is the filled contours under it, and {@code detail} the samples to a pixel.
     */
    record Canvas(
            Graphics2D g,
            View view,
            ColourScale colours,
            boolean chosenLevels,
            @Nullable Fill ground,
            int detail) {
        void stroke(List<double[]> polylines, Color colour, double thickness) {
            Path2D path = new Path2D.Double();
            for (double[] line : polylines) {
                for (int i = 0; i + 1 < line.length; i += 2) {
                    if (i == 0) path.moveTo(view.column(line[0]), view.row(line[1]));
                    else path.lineTo(view.column(line[i]), view.row(line[i + 1]));
                }
            }
            g.setColor(colour);
            g.setStroke(new BasicStroke((float) thickness, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            g.draw(path);
        }

        /** Draws lines white where the ground is dark, and dark elsewhere. */
        void contrast(List<double[]> polylines, double thickness) {
            List<double[]> white = new ArrayList<>();
            List<double[]> dark = new ArrayList<>();
            for (double[] line : polylines) {
                for (int from = 0, to; from + 2 < line.length; from = to) {
                    boolean onDark = isDark(line[from], line[from + 1]);
                    to = from + 2;
                    while (to + 2 < line.length && isDark(line[to], line[to + 1]) == onDark) to += 2;
                    (onDark ? white : dark).add(Arrays.copyOfRange(line, from, to + 2));
                }
            }
            stroke(white, ink(true), thickness);
            stroke(dark, ink(false), thickness);
        }

        private boolean isDark(double x, double y) {
            return ground != null && colours.isDark(ground.values(view)[view.pixel(x, y)]);
        }

        void spots(double[] x, double[] y, IntFunction<Color> colour) {
            double size = Math.max(1.5, Math.min(7, 0.8 * Math.sqrt((double) view.width() * view.height() / x.length)));
            for (int i = 0; i < x.length; i++) {
                g.setColor(colour.apply(i));
                g.fill(new Ellipse2D.Double(view.column(x[i]) - size / 2, view.row(y[i]) - size / 2, size, size));
            }
        }
    }

    /** Filled contours. */
    final class Fill implements Layer {
        private final DoubleBinaryOperator function;
        private final Map<View, double[]> samples = new ConcurrentHashMap<>();

        Fill(DoubleBinaryOperator function) {
            this.function = function;
        }

        @Override
        public double[] values(View view) {
            return samples.computeIfAbsent(view, key -> key.sample(function));
        }

        @Override
        public void paint(Canvas canvas) {
            View view = canvas.view;
            View fine = view.finer(canvas.detail);
            double[] values = fine.equals(view) ? values(view) : fine.sample(function);
            BufferedImage image = new BufferedImage(fine.width(), fine.height(), BufferedImage.TYPE_INT_RGB);
            for (int i = 0; i < values.length; i++)
                image.setRGB(i % fine.width(), i / fine.width(), canvas.colours.rgb(values[i]));
            canvas.g.drawImage(image, 0, 0, view.width(), view.height(), null);
        }
    }

    /** Dots that are coloured by their values. */
    record Dots(double[] x, double[] y, double[] numbers) implements Layer {
        @Override
        public double[] values(View view) {
            return numbers;
        }

        @Override
        public void paint(Canvas canvas) {
            canvas.spots(x, y, i -> new Color(canvas.colours.rgb(numbers[i])));
        }
    }

    /** A velocity, as streamlines or as arrows. */
    record Velocity(DoubleBinaryOperator u, DoubleBinaryOperator v, boolean arrows) implements Layer {
        /** Pixels between arrows, and the length of the longest. */
        private static final int SPACING = 20;

        @Override
        public void paint(Canvas canvas) {
            canvas.contrast(
                    arrows ? arrows(canvas.view) : new Streamlines(canvas.view, u, v).trace(), arrows ? 0.9 : 0.7);
        }

        private List<double[]> arrows(View view) {
            View grid = view.sized(Math.max(1, view.width() / SPACING), Math.max(1, view.height() / SPACING));
            double[] us = grid.sample(u);
            double[] vs = grid.sample(v);
            double fastest = 0;
            for (int i = 0; i < us.length; i++)
                if (Double.isFinite(us[i] + vs[i])) fastest = Math.max(fastest, Math.hypot(us[i], vs[i]));
            double scale = SPACING * (view.x(1) - view.x(0)) / fastest;
            List<double[]> lines = new ArrayList<>();
            for (int i = 0; i < us.length; i++) {
                int row = i / grid.width();
                double dx = scale * us[i];
                double dy = scale * vs[i];
                if (!Double.isFinite(dx + dy)) continue;
                double x = grid.x(i % grid.width() + 0.5) + dx / 2;
                double y = grid.y(row + 0.5) + dy / 2;
                lines.add(new double[] {x, y, x - dx, y - dy});
                for (int side = -1; side <= 1; side += 2)
                    lines.add(new double[] {x, y, x - 0.35 * dx - 0.17 * side * dy, y - 0.35 * dy + 0.17 * side * dx});
            }
            return lines;
        }
    }
}
