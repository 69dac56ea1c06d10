package eddy.study;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.plot.Curve;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class ColumnTextTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "y,u\n0.5,-0.001\n1,2\n",
                "y;u\r\n0,5;-0,001\r\n;\r\n1;2",
                "Run 7 of 2024\n\ny\tu\n0,5\t−1,0E-3\n1\t2\n",
                "# measured\n#  y   u\n 0.5  -1.0D-3\n\n 1.  +2\n# end\n",
                "sep=;\n\"y\";\"u\";\n.5;-1e-3;\n1;2;\n",
                "y, u\n0.5, -0.001\n1, 2\n",
                "y,u\r\"0,5\",\"-0,001\"\r1,2\r"
            })
    void everySpellingGivesTheSameCurve(String text) {
        Curve curve = Tables.curve(ColumnText.read("f", text), "y", "u");
        assertArrayEquals(new double[] {0.5, 1}, curve.x());
        assertArrayEquals(new double[] {-0.001, 2}, curve.y());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void encodings(String charset, @TempDir Path folder) throws IOException {
        Files.write(
                folder.resolve("f.csv"), "Höhe,T °C,probe\n1,,left\n2,3,right\n".getBytes(Charset.forName(charset)));
        Table table = Data.read(folder + "/f.csv");
        assertEquals(List.of("Höhe", "T °C", "probe"), table.columnNames());
        assertArrayEquals(
                new double[] {Double.NaN, 3},
                Tables.curve(table, "Höhe", "T °C").y());
    }

    @Test
    void aFirstRowThatStartsWithAWordIsNotLost() {
        assertEquals(2, ColumnText.read("f", "a,b\nNaN,1\n2,3\n").rowCount());
        assertEquals(
                List.of("y", "100", "400"),
                ColumnText.read("f", "y,100,400\n1,2,3\n").columnNames());
        for (String word : List.of("about 1", "inf", "#DIV/0!"))
            assertRefused("line 2", () -> ColumnText.read("f", "a,b\n" + word + ",1\n2,3\n"));
    }

    @Test
    void whatIsAmbiguousIsRefusedWithItsLine() {
        assertRefused("line 2: the comma in 1,234", () -> ColumnText.read("f", "a;b\n1,234;5\n2,500;6\n"));
        assertRefused(
                "line 2: it has more columns than the header", () -> ColumnText.read("f", "a,b\n0,5,1,5\n1,5,2,5\n"));
        assertRefused("line 3: it has 1 columns", () -> ColumnText.read("f", "1,2\n3,4\n5\n6,7\n"));
        assertRefused("line 3: \"4m\" is not a number", () -> ColumnText.read("f", "a,b\n1,2\n3,4m\n"));
    }
}
