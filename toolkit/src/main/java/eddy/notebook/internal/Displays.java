package eddy.notebook.internal;

import eddy.core.internal.Text;
import eddy.expr.Formula;
import eddy.fem.Equation;
import eddy.fem.Field;
import eddy.fem.VectorField;
import eddy.flow.Solution;
import eddy.mesh.Mesh;
import eddy.plot.Animation;
import eddy.plot.Curve;
import eddy.plot.Figure;
import eddy.study.Convergence;
import eddy.study.Tables;
import eddy.study.WorkPrecision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.Renderer;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import tech.tablesaw.api.Table;

/** How each kind of object shows itself as a cell's last value, or in {@code display}. */
final class Displays {
    private Displays() {}

    static void register(Renderer renderer) {
        on(renderer, Formula.class, (formula, data) -> data.putLatex("$\\displaystyle " + formula.latex() + "$"));
        on(renderer, Equation.class, (equation, data) -> data.putLatex("$\\displaystyle " + equation.latex() + "$"));
        on(renderer, Figure.class, Displays::figure);
        on(renderer, Mesh.class, (mesh, data) -> captioned(mesh.plot(), mesh, data));
        on(
                renderer,
                Animation.class,
                (animation, data) -> data.putHTML("<img alt=\"An animation\" src=\"data:image/gif;base64,"
                        + Base64.getEncoder().encodeToString(animation.gif()) + "\">"));
        on(renderer, Curve.class, (curve, data) -> figure(curve.plot(), data));
        on(renderer, Field.class, (field, data) -> figure(figure(field), data));
        on(renderer, VectorField.class, (field, data) -> figure(figure(field.field()), data));
        on(
                renderer,
                Solution.class,
                (solution, data) ->
                        captioned(figure(solution.fields().values().iterator().next()), solution, data));
        on(renderer, Table.class, Displays::table);
        on(renderer, Tables.Rows.class, (rows, data) -> table(rows.table(), data));
        on(renderer, WorkPrecision.class, (result, data) -> table(result.table(), data));
        on(renderer, Convergence.class, (study, data) -> table(study.table(), data));
        on(renderer, XYChart.class, (chart, data) -> {
            try {
                png(BitmapEncoder.getBitmapBytes(chart, BitmapEncoder.BitmapFormat.PNG), data);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static <T> void on(Renderer renderer, Class<T> type, BiConsumer<T, DisplayData> show) {
        renderer.createRegistration(type)
                .preferring(MIMEType.TEXT_PLAIN)
                .register((value, context) -> show.accept(value, context.getOutputContainer()));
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

    private static void figure(Figure figure, DisplayData data) {
        png(figure.png(), data);
    }

    private static void captioned(Figure figure, Object subject, DisplayData data) {
        data.putHTML("<div><img alt=\"\" src=\"data:image/png;base64,"
                + Base64.getEncoder().encodeToString(figure.png()) + "\"><br><small>" + Text.html(subject.toString())
                + "</small></div>");
    }

    private static void png(byte[] bytes, DisplayData data) {
        data.putData("image/png", Base64.getEncoder().encodeToString(bytes));
    }

    private static void table(Table table, DisplayData data) {
        if (table.rowCount() > 0)
            data.putHTML("<div class=\"tex2jax_ignore mathjax_ignore\">" + Tables.html(table) + "</div>");
        data.putText(table.rowCount() > 0 ? Tables.text(table.first(200)) : table.name() + ": none");
    }
}
