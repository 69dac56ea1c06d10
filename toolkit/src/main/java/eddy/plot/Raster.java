package eddy.plot;

import static eddy.plot.internal.Solid.Facets.CORNER;
import static eddy.plot.internal.Solid.Facets.VALUE;

import eddy.core.Vector;
import eddy.plot.internal.Solid.Facets;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleToIntFunction;

/** A scene's still picture: each pixel shows what is nearest to the viewer. */
final class Raster {
    /** In screen coordinates: from above the viewer's left shoulder. */
    private static final Vector LIGHT = new Vector(-0.2, -0.5, 0.84);
    /**
     * The brightness of a surface that the light only grazes. It is high, so that colours can still be read off the
     * bar.
     */
    private static final double AMBIENT = 0.66;

    private static final int LINE_COLOUR = 0x26323C;

    private final Camera camera;
    private final int detail;
    private final BufferedImage image;
    private final double[] depths;
    private final double scale;
    private final Vector centre;

    /** Fits the parts into so many pixels, with {@code detail} samples to each, each way. */
    Raster(List<Facets> parts, Camera camera, Size size, int detail, DoubleToIntFunction colour) {
        this.camera = camera;
        this.detail = detail;
        image = new BufferedImage(detail * size.width(), detail * size.height(), BufferedImage.TYPE_INT_RGB);
        int[] white = new int[image.getWidth()];
        Arrays.fill(white, 0xFFFFFF);
        image.setRGB(0, 0, image.getWidth(), image.getHeight(), white, 0, 0);
        depths = new double[image.getWidth() * image.getHeight()];
        Arrays.fill(depths, Double.NEGATIVE_INFINITY);
        DoubleSummaryStatistics across = new DoubleSummaryStatistics();
        DoubleSummaryStatistics up = new DoubleSummaryStatistics();
        for (Facets part : parts) {
            extend(part.triangles(), CORNER, across, up);
            extend(part.segments(), 3, across, up);
        }
        centre = new Vector(across.getMin() + across.getMax(), up.getMin() + up.getMax()).times(0.5);
        scale = 0.98
                * Math.min(
                        image.getWidth() / (across.getMax() - across.getMin()),
                        image.getHeight() / (up.getMax() - up.getMin()));
        for (Facets part : parts)
            for (int at = 0; at < part.triangles().length; at += 3 * CORNER) triangle(part.triangles(), at, colour);
        for (Facets part : parts)
            for (int at = 0; at < part.segments().length; at += 6)
                segment(pixel(part.segments(), at), pixel(part.segments(), at + 3));
    }

    private void extend(double[] points, int stride, DoubleSummaryStatistics across, DoubleSummaryStatistics up) {
        for (int at = 0; at < points.length; at += stride) {
            Vector seen = camera.project(points, at);
            across.accept(seen.x());
            up.accept(seen.y());
        }
    }

    BufferedImage image() {
        return image;
    }

    /** The column, the row and the depth, all in samples. */
    private Vector pixel(double[] points, int at) {
        Vector p = camera.project(points, at).minus(centre).times(scale);
        return new Vector(image.getWidth() / 2.0 + p.x(), image.getHeight() / 2.0 - p.y(), p.z());
    }

    private void triangle(double[] corners, int at, DoubleToIntFunction colour) {
        Vector a = pixel(corners, at);
        Vector b = pixel(corners, at + CORNER).minus(a);
        Vector c = pixel(corners, at + 2 * CORNER).minus(a);
        Vector normal = b.cross(c);
        if (Math.abs(normal.z()) < 1e-9) return;
        double light = AMBIENT + (1 - AMBIENT) * Math.abs(normal.dot(LIGHT)) / normal.norm();
        double value = corners[at + VALUE];
        double towardsB = corners[at + CORNER + VALUE] - value;
        double towardsC = corners[at + 2 * CORNER + VALUE] - value;
        int lastRow = (int) Math.min(image.getHeight() - 1, a.y() + Math.max(0, Math.max(b.y(), c.y())));
        int lastColumn = (int) Math.min(image.getWidth() - 1, a.x() + Math.max(0, Math.max(b.x(), c.x())));
        int firstColumn = (int) Math.max(0, a.x() + Math.min(0, Math.min(b.x(), c.x())));
        for (int row = (int) Math.max(0, a.y() + Math.min(0, Math.min(b.y(), c.y()))); row <= lastRow; row++) {
            for (int column = firstColumn; column <= lastColumn; column++) {
                double x = column + 0.5 - a.x();
                double y = row + 0.5 - a.y();
                double partOfB = (x * c.y() - y * c.x()) / normal.z();
                double partOfC = (b.x() * y - b.y() * x) / normal.z();
                double depth = a.z() + partOfB * b.z() + partOfC * c.z();
                int index = row * image.getWidth() + column;
                if (Math.min(Math.min(partOfB, partOfC), 1 - partOfB - partOfC) < -1e-7 || depth <= depths[index])
                    continue;
                depths[index] = depth;
                image.setRGB(
                        column, row, shaded(colour.applyAsInt(value + partOfB * towardsB + partOfC * towardsC), light));
            }
        }
    }

    private static int shaded(int rgb, double light) {
        int result = 0;
        for (int shift = 0; shift < 24; shift += 8) result |= (int) ((rgb >> shift & 255) * light) << shift;
        return result;
    }

    private void segment(Vector from, Vector to) {
        int thickness = (detail + 1) / 2;
        // A line on a slanting surface would otherwise vanish behind that surface's next sample.
        double lead = 2.5 * detail;
        Vector span = to.minus(from);
        int steps = 1 + (int) Math.hypot(span.x(), span.y());
        for (int step = 0; step <= steps; step++) {
            Vector p = from.plus(span.times((double) step / steps));
            for (int row = (int) p.y(); row < Math.min(image.getHeight(), (int) p.y() + thickness); row++)
                for (int column = (int) p.x(); column < Math.min(image.getWidth(), (int) p.x() + thickness); column++)
                    if (p.z() + lead >= depths[row * image.getWidth() + column]) image.setRGB(column, row, LINE_COLOUR);
        }
    }
}
