package eddy.study;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import eddy.core.EddyException;
import eddy.core.internal.Input;
import eddy.core.internal.Require;
import eddy.core.internal.Text;
import eddy.mesh.Mesh;
import eddy.mesh.internal.MeshFile;
import eddy.plot.Curve;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import tech.tablesaw.api.Table;

/** The project's data: from the folder that EDDY_DATA names if it has the file, else from the toolkit's jar. */
public final class Data {
    private Data() {}

    /** Two columns of a table of benchmark values in data/published, such as "ghia1982-u". */
    public static Curve curve(String table, String xColumn, String yColumn) {
        List<Map<String, String>> rows = rows("published/" + table + ".csv");
        Function<String, double[]> column = name -> {
            if (!rows.get(0).containsKey(name))
                throw new EddyException("The table " + table + " has no column \"" + name + "\". It has "
                        + Text.names(rows.get(0).keySet()) + ".");
            return rows.stream()
                    .mapToDouble(row -> Setting.number(row.getOrDefault(name, "")))
                    .toArray();
        };
        return new Curve(xColumn, yColumn, column.apply(xColumn), column.apply(yColumn));
    }

    /**
     * One's own file of numbers, text and dates in columns, with commas, semicolons, tabs or blanks between them.
     * Titles, a row of units, comments, decimal commas, Fortran's exponents and the usual encodings are understood.
     * Columns without a header are "column 1" and so on. An airfoil in Lednicer's layout comes as {@link #airfoil}
     * orders it.
     */
    public static Table read(String file) {
        return Require.heap(
                "The table in " + file,
                () -> Airfoil.inSeligsOrder(ColumnText.read(file, Input.text(Input.bytes(file)))));
    }

    /**
     * The outline in an airfoil's .dat file of Selig's or Lednicer's layout, from the trailing edge over the upper side
     * and back. {@code Polygon.hole} takes it.
     */
    public static Curve airfoil(String file) {
        return Airfoil.outline(file, read(file));
    }

    /** A whole table of benchmark values in data/published, such as "dfg-cylinder". */
    public static Table table(String table) {
        List<Map<String, String>> rows = rows("published/" + table + ".csv");
        String[] columns = rows.get(0).keySet().toArray(String[]::new);
        Tables.Rows result = Tables.rows(table, columns);
        for (Map<String, String> row : rows)
            result.add(Arrays.stream(columns)
                    .map(c -> row.getOrDefault(c, ""))
                    .<Object>map(s -> s.isEmpty() || !Double.isNaN(Setting.number(s)) ? (Object) Setting.number(s) : s)
                    .toArray());
        return result.table();
    }

    /** A mesh of data/meshes, such as "cylinder". */
    public static Mesh mesh(String name) {
        return MeshFile.read(name + ".msh", bytes("meshes/" + name + ".msh"));
    }

    private static byte[] bytes(String file) {
        String folder = System.getenv("EDDY_DATA");
        try (InputStream packed = Data.class.getResourceAsStream("/eddy/data/" + file)) {
            if (folder != null && Files.isRegularFile(Path.of(folder, file)))
                return Files.readAllBytes(Path.of(folder, file));
            if (packed == null)
                throw new EddyException(
                        "Eddy's data has no " + file + ". See the project's data folder for the names.");
            return packed.readAllBytes();
        } catch (IOException e) {
            throw new EddyException("Cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    static String text(String file) {
        return new String(bytes(file), StandardCharsets.UTF_8);
    }

    static List<Map<String, String>> rows(String file) {
        return parse(text(file));
    }

    /** The rows of CSV text by their column names; lines that start with # are comments. */
    static List<Map<String, String>> parse(String text) {
        CsvParserSettings settings = new CsvParserSettings();
        settings.setNullValue("");
        settings.setEmptyValue("");
        settings.setLineSeparatorDetectionEnabled(true);
        settings.setReadInputOnSeparateThread(false);
        List<String[]> lines = new CsvParser(settings).parseAll(new StringReader(text));
        return lines.stream()
                .skip(1)
                .map(line -> {
                    Map<String, String> row = new LinkedHashMap<>();
                    for (int c = 0; c < Math.min(line.length, lines.get(0).length); c++)
                        row.put(lines.get(0)[c], line[c]);
                    return row;
                })
                .toList();
    }
}
