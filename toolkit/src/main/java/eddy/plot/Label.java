package eddy.plot;

import eddy.core.internal.Symbols;
import eddy.core.internal.Text;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A line of a figure's text. Between dollar signs, _ and ^ lower and raise what follows, and \nu is ν. Outside them
 * only _{…} and ^{…} count, so that a name such as k_max stays as it is.
 */
record Label(List<Run> runs) {
    /** How far text is raised, and how large it is, in parts of the font's size. */
    record Level(double rise, double size) {
        static final Level LINE = new Level(0, 1);

        Level script(boolean raised) {
            return new Level(rise + size * (raised ? 0.38 : -0.22), 0.78 * size);
        }
    }

    record Run(String text, Level level) {}

    private static final Pattern MATH =
            Pattern.compile("\\$([^$]*[\\\\_^][^$]*|[^$\\s\\d](?:[^$]*[^$\\s])?)\\$(?!\\d)");
    private static final String BRACES = "\\{((?:[^{}]|\\{[^{}]*})*+)}";
    private static final Pattern OUTSIDE = Pattern.compile("([_^])" + BRACES);
    private static final Pattern INSIDE = Pattern.compile("([_^])(?:" + BRACES + "|(\\\\[A-Za-z]+|.))");
    private static final Pattern COMMAND = Pattern.compile("\\\\([A-Za-z]+)(?: (?=[\\w\\\\]))?");

    static Label of(String text) {
        List<Run> runs = new ArrayList<>();
        int from = 0;
        for (Matcher math = MATH.matcher(text); math.find(); from = math.end()) {
            split(text.substring(from, math.start()), false, Level.LINE, runs);
            split(math.group(1).replaceAll("\\\\(?:mathrm|text)\\{([^{}]*)}", "$1"), true, Level.LINE, runs);
        }
        split(text.substring(from), false, Level.LINE, runs);
        return new Label(runs.stream().filter(run -> !run.text.isEmpty()).toList());
    }

    private static void split(String text, boolean math, Level level, List<Run> runs) {
        int from = 0;
        for (Matcher script = (math ? INSIDE : OUTSIDE).matcher(text); script.find(); from = script.end()) {
            String before = text.substring(from, script.start());
            runs.add(new Run(math ? signs(before) : before, level));
            String inner = script.group(2) != null ? script.group(2) : script.group(3);
            split(inner.replace('-', '−'), true, level.script(script.group(1).equals("^")), runs);
        }
        runs.add(new Run(math ? signs(text.substring(from)) : text.substring(from), level));
    }

    private static String signs(String text) {
        return COMMAND.matcher(text.replace("\\|", "‖").replace("\\,", " "))
                .replaceAll(command ->
                        Matcher.quoteReplacement(Symbols.sign(command.group(1)).orElse(command.group())));
    }

    /** The text in lines that fit a width, as far as its blanks allow. */
    static List<Label> wrapped(String text, Font font, double width) {
        List<Label> lines = new ArrayList<>();
        List<Run> line = new ArrayList<>();
        for (Run run : of(text).runs) {
            for (String word : run.text.split("(?= )", -1)) {
                Run next = new Run(word, run.level);
                if (word.startsWith(" ")
                        && new Label(line).width(font) + new Label(List.of(next)).width(font) > width) {
                    lines.add(new Label(line));
                    line = new ArrayList<>();
                    next = new Run(word.substring(1), run.level);
                }
                int last = line.size() - 1;
                if (last >= 0 && line.get(last).level.equals(next.level))
                    line.set(last, new Run(line.get(last).text + next.text, next.level));
                else line.add(next);
            }
        }
        if (!line.isEmpty()) lines.add(new Label(line));
        return lines;
    }

    private static Font fontOf(Run run, Font font) {
        return Fonts.showing(font.deriveFont((float) run.level.size * font.getSize2D()), run.text);
    }

    double width(Font font) {
        return runs.stream()
                .mapToDouble(run -> Fonts.width(fontOf(run, font), run.text))
                .sum();
    }

    /** Draws on the baseline y, with this part of the width left of x: 0, a half or 1. */
    void paint(Graphics2D g, Font font, double x, double y, double anchor) {
        double at = x - anchor * width(font);
        for (Run run : runs) {
            double rise = font.getSize2D() * run.level.rise;
            g.setFont(fontOf(run, font));
            if (!run.text.isEmpty()) g.drawString(run.text, (float) at, (float) (y - rise));
            at += Fonts.width(fontOf(run, font), run.text);
        }
    }

    /** Draws from bottom to top, on the baseline x and with its middle at y. */
    void paintUpright(Graphics2D g, Font font, double x, double y) {
        Graphics2D turned = (Graphics2D) g.create();
        turned.translate(x, y);
        turned.rotate(-Math.PI / 2);
        paint(turned, font, 0, 0, 0.5);
        Figure.leave(turned, g);
    }

    /** For Plotly, which knows these tags and entities but not &amp;quot;. */
    String html() {
        return runs.stream()
                .map(run -> {
                    String tag = run.level.rise > 0 ? "sup>" : "sub>";
                    String text = Text.html(run.text).replace("&quot;", "\"").replace("$", "&#36;");
                    return run.level.equals(Level.LINE) ? text : "<" + tag + text + "</" + tag;
                })
                .collect(Collectors.joining());
    }
}
