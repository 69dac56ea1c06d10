package eddy.study;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.mesh.Polygon;
import eddy.plot.Curve;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "station,u\n\"inlet,\n# \"\"more\"\"\",1\nwake,2\n",
                "run,u\n#1,1\n#2,2\n",
                "run,u\n#1,1\n# left out,7\nref,2\n",
                "y,u\nm,m/s\n0.1,1\n0.3,2\n",
                "y u\n[m] [-]\n0.1 1\n0.3 2\n",
                "Trial of 3\nname;y;u\n;mm;kg m^-3\nA;0,1;1\nB;0,3;2\n",
                "Mesh study\nN u\n4 1\n8 2\n",
                "case,mesh,method,u\nA,fine,TH,1\nB,64x64,Q2 P1,2\n",
                "when,u\n02/01/2024,1\n03/01/2024,2\n",
                "when,u\n2024-01-02 10:00,1\n2024-01-02 11:30:15,2\n",
                "probe,u\nProbe 1,1\nProbe 2,2\n",
                "A 5\" pipe\nsize,u\n5\",1\n6\",2\n"
            })
    void everyRowIsKeptWhateverStandsBesideIt(String text) {
        Table table = ColumnText.read("f", text);
        assertArrayEquals(new double[] {1, 2}, table.numberColumn("u").asDoubleArray(), Tables.text(table));
    }

    @Test
    void textDatesAndUnitsArriveWhole() {
        Table table = ColumnText.read("f", "day,note,u\n,,m/s\n2024-01-02,\"a \"\"b\"\"\nc\",n/a\n2024-01-03,,2\n");
        assertEquals(LocalDate.of(2024, 1, 2), table.dateColumn("day").get(0));
        assertEquals("a \"b\"\nc", table.stringColumn("note").get(0));
        assertEquals("f (u in m/s)", table.name());
        assertEquals(3, ColumnText.read("f", "case,u\nA,\nB,1\nC,2\n").rowCount());
        assertEquals(3, ColumnText.read("f", "NaN,NaN\n1,1\n2,2\n").rowCount());
        assertRefused("line 2: it has 2 columns", () -> ColumnText.read("f", "case,y,u\nA,1\nB,1,2\nC,3,4\n"));
        assertRefused("line 4: it has 1 columns", () -> ColumnText.read("f", "a,u\n\"x\ny\",1\nz\nw,2\n"));
    }

    @Test
    void bothLayoutsOfAnAirfoilGiveOneOutline(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("s.dat"), "KITE 12\n1 0\n0.3 0.1\n0 0\n0.3 -0.05\n1 0\n");
        Files.writeString(
                folder.resolve("l.dat"),
                "KITE 12 AIRFOIL, 1.5% camber\n 3. 3.\n\n0 0\n0.3 0.1\n1 0\n\n0 0\n0.3 -.05\n1 0\n");
        Files.writeString(folder.resolve("half.dat"), "HALF\n0 0\n0.3 0.1\n1 0\n");
        Curve outline = Data.airfoil(folder + "/l.dat");
        assertEquals(Data.airfoil(folder + "/s.dat"), outline);
        assertEquals(
                6 - 0.075,
                Polygon.of(-1, -1, 2, -1, 2, 1, -1, 1)
                        .hole("foil", outline)
                        .triangles(0.5)
                        .measure(),
                1e-12);
        assertRefused("no airfoil", () -> Data.airfoil(folder + "/half.dat"));
    }
}
