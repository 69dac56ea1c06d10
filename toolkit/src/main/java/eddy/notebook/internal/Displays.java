package eddy.notebook.internal;

import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.fem.Equation;
import eddy.fem.Field;
import eddy.fem.VectorField;
import eddy.flow.Solution;
import eddy.mesh.Mesh;
import eddy.notebook.Help;
import eddy.plot.Animation;
import eddy.plot.Curve;
import eddy.plot.Figure;
import eddy.plot.Scene;
import eddy.study.Convergence;
import eddy.study.Tables;
import eddy.study.WorkPrecision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import tech.tablesaw.api.Table;

/** How each kind of object shows itself as a cell's last value, or in {@code display}. */
final class Displays {
    private static final String HTML = "text/html";
    /** Keeps MathJax from taking users' dollar signs for formulas. */
    private static final String LITERAL = "<div class=\"tex2jax_ignore mathjax_ignore\">";

    private Displays() {}

    static void register(Host host) {
        on(host, Formula.class, formula -> latex(formula.latex()));
        on(host, Equation.class, equation -> latex(equation.latex()));
        on(host, Help.class, help -> Map.of(HTML, help.html()));
        on(host, Figure.class, figure -> png(figure.png()));
        on(host, Scene.class, Displays::scene);
        on(host, Mesh.class, mesh -> captioned(mesh.plot(), mesh.toString(), List.of()));
        on(host, Animation.class, animation -> Map.of(HTML, image("An animation", "gif", animation.gif())));
        on(host, Curve.class, curve -> png(curve.plot().png()));
        on(host, Field.class, field -> png(figure(field).png()));
        on(host, VectorField.class, field -> png(figure(field.field()).png()));
        on(host, Solution.class, Displays::solution);
        on(host, Table.class, Displays::table);
        on(host, Tables.Rows.class, rows -> table(rows.table()));
        on(host, WorkPrecision.class, result -> table(result.table()));
        on(host, Convergence.class, study -> table(study.table()));
        on(host, XYChart.class, chart -> {
            try {
                return png(BitmapEncoder.getBitmapBytes(chart, BitmapEncoder.BitmapFormat.PNG));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static <T> void on(Host host, Class<T> type, Function<T, Map<String, Object>> display) {
        host.register(type, value -> Require.heap("Showing the " + type.getSimpleName(), () -> display.apply(value)));
    }

    private static Figure figure(Field field) {
        List<Field> parts = IntStream.range(0, field.space().partCount())
                .mapToObj(field::part)
                .toList();
        return Figure.grid(
                2,
                parts.stream()
                        .map(part -> part.mesh().dimension() == 1 ? part.curve().plot() : part.plot())
                        .toList());
    }

    private static Map<String, Object> latex(String mathematics) {
        return Map.of("text/latex", "$\\displaystyle " + mathematics + "$");
    }

    private static Map<String, Object> scene(Scene scene) {
        String still = Base64.getEncoder().encodeToString(scene.png());
        return Map.of("application/vnd.plotly.v1+json", scene.plotly(), "image/png", still);
    }

    private static Map<String, Object> solution(Solution solution) {
        String text = solution.toString();
        int warned = solution.warnings().isEmpty() ? -1 : text.indexOf("\nWarning: ");
        return captioned(
                figure(solution.fields().values().iterator().next()),
                warned < 0 ? text : text.substring(0, warned),
                solution.warnings());
    }

    private static Map<String, Object> captioned(Figure figure, String caption, List<String> warnings) {
        String notes = warnings.stream()
                .map(sentence -> "<p style=\"border-left:4px solid #e69f00;padding-left:0.6em\"><b>Warning:</b> "
                        + Text.html(sentence) + "</p>")
                .collect(Collectors.joining());
        return Map.of(
                HTML,
                LITERAL + image("", "png", figure.png()) + "<br><small>" + Text.html(caption) + "</small>" + notes
                        + "</div>");
    }

    private static String image(String description, String format, byte[] bytes) {
        return "<img alt=\"" + description + "\" src=\"data:image/" + format + ";base64,"
                + Base64.getEncoder().encodeToString(bytes) + "\">";
    }

    private static Map<String, Object> png(byte[] bytes) {
        return Map.of("image/png", Base64.getEncoder().encodeToString(bytes));
    }

    private static Map<String, Object> table(Table table) {
        if (table.rowCount() == 0) return Map.of("text/plain", table.name() + ": none");
        return Map.of(HTML, LITERAL + Tables.html(table) + "</div>", "text/plain", Tables.text(table.first(200)));
    }
}
