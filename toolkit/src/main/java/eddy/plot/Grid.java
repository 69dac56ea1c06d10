package eddy.plot;

import java.awt.Graphics2D;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Figures in rows. They are laid out anew to fit a page, and not scaled, so that their text keeps its size. */
final class Grid extends Figure {
    /** About the width of a notebook's output. */
    static final int PAGE = 990;

    private static final int NARROWEST = 240;

    private final int columns;
    private final List<Figure> figures;
    private final int mostWidth;

    Grid(int columns, List<Figure> figures, int mostWidth) {
        this.columns = Math.min(columns, figures.size());
        this.figures = figures;
        this.mostWidth = mostWidth;
    }

    /** The cells, where their rows start, and the legend that they share. */
    private record Layout(
            List<Figure> cells,
            int cellWidth,
            int[] tops,
            @Nullable Legend legend) {
        int bottom() {
            return tops[tops.length - 1];
        }
    }

    private Layout layout() {
        List<Chart> charts = figures.stream()
                .filter(figure -> figure instanceof Chart)
                .map(Chart.class::cast)
                .toList();
        List<Series> shared = Chart.sharedSeries(charts);
        List<Figure> cells = figures.stream()
                .map(figure -> !shared.isEmpty() && charts.contains(figure) ? ((Chart) figure).sharing(shared) : figure)
                .map(figure -> figure.fitted(Math.max(NARROWEST, mostWidth / columns)))
                .toList();
        int width = cells.stream().mapToInt(Figure::width).max().orElseThrow();
        int[] tops = new int[(cells.size() - 1) / columns + 2];
        for (int i = 0; i < cells.size(); i++) {
            int row = i / columns;
            tops[row + 1] = Math.max(tops[row + 1], tops[row] + cells.get(i).height());
        }
        return new Layout(
                cells,
                width,
                tops,
                shared.isEmpty() ? null : Chart.legendOf(shared).across(width * columns));
    }

    @Override
    Figure fitted(int width) {
        return new Grid(columns, figures, width);
    }

    @Override
    int width() {
        return layout().cellWidth * columns;
    }

    @Override
    int height() {
        Layout layout = layout();
        return layout.bottom() + (layout.legend == null ? 0 : layout.legend.height() + 4);
    }

    @Override
    void paint(Graphics2D g, int detail) {
        Layout layout = layout();
        for (int i = 0; i < layout.cells.size(); i++) {
            Graphics2D cell = (Graphics2D) g.create();
            cell.translate(i % columns * layout.cellWidth, layout.tops[i / columns]);
            layout.cells.get(i).paint(cell, detail);
            leave(cell, g);
        }
        if (layout.legend != null)
            layout.legend.paint(g, (layout.cellWidth * columns - layout.legend.width()) / 2.0, layout.bottom());
    }
}
