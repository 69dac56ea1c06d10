package eddy.plot;

import static eddy.plot.internal.Solid.Facets.CORNER;
import static eddy.plot.internal.Solid.Facets.VALUE;

import eddy.core.Vector;
import eddy.core.internal.Text;
import eddy.plot.internal.Solid.Facets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A scene in Plotly's notebook format, as maps, lists and arrays that the kernel turns into JSON. */
final class Plotly {
    /** The distance of Plotly's camera, for a body whose diagonal is {@link #DIAGONAL}. */
    private static final double DISTANCE = 2.4, DIAGONAL = 1.6;

    private final Vector extent;
    private final @Nullable ColourScale colours;

    Plotly(Vector extent, @Nullable ColourScale colours) {
        this.extent = extent;
        this.colours = colours;
    }

    Map<String, Object> figure(List<Facets> parts, Camera camera, String title, Size size, int plainColour) {
        List<Object> traces = new ArrayList<>();
        for (Facets part : parts)
            if (part.triangles().length > 0) traces.add(surface(part, traces.isEmpty(), plainColour));
        for (Facets part : parts) if (part.segments().length > 0) traces.add(lines(part.segments()));
        Map<String, Object> scene = new LinkedHashMap<>();
        scene.put("aspectmode", "data");
        scene.put("dragmode", "orbit");
        double longest = Math.max(extent.x(), Math.max(extent.y(), extent.z()));
        // With "data", Plotly scales the box to a volume of about 1.
        double diagonal =
                Math.min(extent.norm() / Math.cbrt(extent.x() * extent.y() * extent.z()), 20 * extent.norm() / longest);
        scene.put(
                "camera",
                Map.of("eye", xyz(camera.towards().times(DISTANCE * diagonal / DIAGONAL)), "up", xyz(camera.up())));
        Map<String, Object> layout = Map.of(
                "title", Map.of("text", Label.of(title).html()),
                "height", size.height(),
                "margin", Map.of("l", 0, "r", 0, "b", 0, "t", title.isEmpty() ? 0 : 40),
                "showlegend", false,
                "scene", scene);
        // No button that uploads the scene.
        Map<String, Object> config = Map.of("displaylogo", false, "showSendToCloud", false);
        return Map.of("data", traces, "layout", layout, "config", config);
    }

    private static Map<String, Double> xyz(Vector v) {
        return Map.of("x", v.x(), "y", v.y(), "z", v.z());
    }

    /** To about five digits of a range, which keeps the notebook small. */
    private static double rounded(double value, double range) {
        double steps = Math.pow(10, 4 - Math.floor(Math.log10(range)));
        return Math.rint(value * steps) / steps + 0.0;
    }

    private List<Double> point(double[] numbers, int at) {
        return IntStream.range(0, 3)
                .mapToObj(axis -> rounded(numbers[at + axis], extent.get(axis)))
                .toList();
    }

    private Map<String, Object> surface(Facets part, boolean first, int plainColour) {
        double[] corners = part.triangles();
        Map<List<Double>, Integer> vertices = new LinkedHashMap<>();
        List<int[]> triangles = new ArrayList<>();
        for (int at = 0; at < corners.length; at += 3 * CORNER) {
            int[] triangle = new int[3];
            for (int k = 0; k < 3; k++) {
                List<Double> vertex = new ArrayList<>(point(corners, at + k * CORNER));
                vertex.add(intensity(corners[at + k * CORNER + VALUE]));
                vertices.putIfAbsent(vertex, vertices.size());
                triangle[k] = vertices.getOrDefault(vertex, 0);
            }
            if (Arrays.stream(triangle).distinct().count() == 3) triangles.add(triangle);
        }
        Map<String, Object> trace = new HashMap<>(Map.of("type", "mesh3d", "flatshading", true));
        for (int k = 0; k < 3; k++) {
            int index = k;
            trace.put("xyz".substring(k, k + 1), column(vertices.keySet(), k));
            trace.put(
                    "ijk".substring(k, k + 1),
                    triangles.stream().mapToInt(t -> t[index]).toArray());
        }
        trace.put(
                "lighting",
                Map.of("ambient", 0.7, "diffuse", 0.4, "specular", 0, "fresnel", 0, "facenormalsepsilon", 0));
        if (colours == null) trace.put("color", hex(plainColour));
        else trace.putAll(coloured(colours, column(vertices.keySet(), VALUE), first));
        return trace;
    }

    private static double[] column(Set<List<Double>> vertices, int index) {
        return vertices.stream().mapToDouble(vertex -> vertex.get(index)).toArray();
    }

    private double intensity(double value) {
        if (colours == null) return 0;
        double low = colours.scaled(colours.low());
        return rounded(colours.log() && value <= 0 ? low : colours.scaled(value), colours.scaled(colours.high()) - low);
    }

    private static Map<String, Object> coloured(ColourScale scale, double[] intensities, boolean withBar) {
        double low = scale.scaled(scale.low());
        double high = scale.scaled(scale.high());
        List<Object> stops = new ArrayList<>();
        // One stop for each band: Plotly's 3D colours take no steps.
        for (int band = 0; band < scale.colours().length; band++) {
            double middle = (scale.scaled(scale.edges()[band]) + scale.scaled(scale.edges()[band + 1])) / 2;
            if (band == 0) stops.add(List.of(0, hex(scale.colours()[band])));
            if (scale.colours().length < 100 || band % 4 == 0)
                stops.add(List.of((middle - low) / (high - low), hex(scale.colours()[band])));
            if (band == scale.colours().length - 1) stops.add(List.of(1, hex(scale.colours()[band])));
        }
        Ticks ticks = scale.ticks(300);
        Map<String, Object> bar = Map.of(
                "title", Map.of("text", Label.of(scale.label()).html()),
                "thickness", 14,
                "len", 0.8,
                "tickvals", Arrays.stream(ticks.values()).map(scale::scaled).toArray(),
                "ticktext", ticks.labels().stream().map(Label::html).toList());
        String hover = "(%{x}, %{y}, %{z})<br>" + (scale.log() ? "10^" : "") + "%{intensity}<extra></extra>";
        return Map.of(
                "intensity", intensities,
                "cmin", low,
                "cmax", high,
                "colorscale", stops,
                "showscale", withBar,
                "colorbar", bar,
                "hovertemplate", hover);
    }

    private static String hex(int rgb) {
        return Text.format("#%06x", rgb);
    }

    /** Each segment once, with a null after it to break the line. */
    private Map<String, Object> lines(double[] segments) {
        Set<Set<List<Double>>> seen = new HashSet<>();
        List<List<@Nullable Double>> axes = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int at = 0; at < segments.length; at += 6) {
            List<Double> from = point(segments, at);
            List<Double> to = point(segments, at + 3);
            if (from.equals(to) || !seen.add(Set.of(from, to))) continue;
            for (int axis = 0; axis < 3; axis++)
                axes.get(axis).addAll(Arrays.asList(from.get(axis), to.get(axis), null));
        }
        return Map.of(
                "type", "scatter3d",
                "mode", "lines",
                "hoverinfo", "skip",
                "line", Map.of("color", "#26323c", "width", 2),
                "x", axes.get(0),
                "y", axes.get(1),
                "z", axes.get(2));
    }
}
