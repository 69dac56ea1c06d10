package eddy.plot;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.List;

/** A figure's title, in as many lines as its width needs. */
record Title(List<Label> lines, Font font, int width) {
    private static final int MARGIN = 4;

    static Title of(String text, Font font, int width) {
        return new Title(Label.wrapped(text, font, width - 2 * MARGIN), font, width);
    }

    /** With the space above what follows it. */
    int height() {
        return 12 + lines.size() * lineHeight();
    }

    private int lineHeight() {
        return Math.round(1.3f * font.getSize2D());
    }

    /** Centred on a place, as far as the figure's edges allow. */
    void paint(Graphics2D g, double centre) {
        g.setColor(Color.BLACK);
        for (int i = 0; i < lines.size(); i++) {
            double half = lines.get(i).width(font) / 2 + MARGIN;
            double x = Math.max(half, Math.min(width - half, centre));
            lines.get(i).paint(g, font, x, 2 + (i + 1) * lineHeight(), 0.5);
        }
    }
}
