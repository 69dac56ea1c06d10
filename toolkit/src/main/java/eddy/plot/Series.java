package eddy.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.util.List;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A curve of a chart, and how it is drawn. */
record Series(String name, Style style, Curve curve) {
    enum Style {
        LINE,
        MARKED,
        POINTS,
        PUBLISHED,
        SLOPE,
        CUT_SHORT
    }

    /** Okabe and Ito's colours, which colour-blind readers can tell apart, and some more. */
    private static final int[] COLOURS = {
        0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x882255, 0x999933, 0x332288, 0x999999
    };

    /** The marker changes when the colours run out. */
    private static final List<Marker> MARKERS =
            List.of(SeriesMarkers.CIRCLE, SeriesMarkers.TRIANGLE_UP, SeriesMarkers.SQUARE);

    private static final float[][] DASHES = {{8, 4}, {1.5f, 3}, {9, 3, 1.5f, 3}, {3.5f, 3}, {9, 3, 1.5f, 3, 1.5f, 3}};

    /** Its place among the names of the curves, or of the slopes. */
    private int rank(List<Series> all) {
        return names(all, style == Style.SLOPE).indexOf(name);
    }

    static List<String> names(List<Series> all, boolean slopes) {
        return all.stream()
                .filter(s -> (s.style == Style.SLOPE) == slopes)
                .map(Series::name)
                .distinct()
                .toList();
    }

    static int markerSize(List<Series> all) {
        return names(all, false).size() > COLOURS.length ? 9 : 6;
    }

    /** Gives XChart's series the look that this one has among all that share a legend. */
    void dress(XYSeries drawn, List<Series> all) {
        int rank = rank(all);
        Color colour = new Color(style == Style.SLOPE ? 0x555555 : COLOURS[rank % COLOURS.length]);
        drawn.setMarkerColor(colour);
        drawn.setLineColor(colour);
        drawn.setLineStyle(
                switch (style) {
                    case LINE, MARKED -> new BasicStroke(1.6f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
                    case SLOPE ->
                        new BasicStroke(
                                1.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, DASHES[rank % DASHES.length], 0);
                    case POINTS, PUBLISHED, CUT_SHORT -> SeriesLines.NONE;
                });
        drawn.setMarker(
                switch (style) {
                    case MARKED, POINTS -> MARKERS.get(rank / COLOURS.length % MARKERS.size());
                    case PUBLISHED -> new Ring();
                    case CUT_SHORT -> new Cross();
                    case LINE, SLOPE -> SeriesMarkers.NONE;
                });
    }

    private static final class Ring extends Marker {
        @Override
        public void paint(Graphics2D g, double x, double y, int size) {
            g.setStroke(new BasicStroke(1.2f));
            g.draw(new Ellipse2D.Double(x - 5.5, y - 5.5, 11, 11));
        }
    }

    private static final class Cross extends Marker {
        @Override
        public void paint(Graphics2D g, double x, double y, int size) {
            g.setStroke(new BasicStroke(1.8f));
            g.draw(new Line2D.Double(x - 7, y - 7, x + 7, y + 7));
            g.draw(new Line2D.Double(x - 7, y + 7, x + 7, y - 7));
        }
    }
}
