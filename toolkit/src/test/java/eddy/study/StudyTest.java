package eddy.study;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import eddy.fem.Errors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class StudyTest {
    private static final String NUMBERS = """
            # A citation
            id,study,source,setting,quantity,value,expect,limit,tier
            a,s,Table 1,element=P1;level=1;N=2,L2,0.25,same,0.05,quick
            b,s,Table 1,element=P1;level=2;N=4,L2,0.1,same,0.05,quick
            c,s,Table 1,element=P1;level=3;N=8,L2,0.01,near,,full
            """;
    private static final Convergence SQUARES = Convergence.over("N", 2, 4).run(n -> Errors.of("L2", 1.0 / (n * n)));

    @Test
    void ordersInResolutionsAndSteps() {
        assertEquals(2, SQUARES.order("L2"), 1e-12);
        assertEquals(
                3,
                Convergence.over("dt", 0.3, 0.1)
                        .run(dt -> Map.of("e", dt * dt * dt))
                        .order("e"),
                1e-12);
        assertRefused(
                "neither zero nor NaN",
                () -> Convergence.over("n", 1, 2).run(n -> Map.of("e", 0.0)).order("e"));
    }

    @Test
    void anUndeclaredDifferenceFailsAndADeclaredOneIsCounted(@TempDir Path folder) throws IOException {
        Paper strict = new Paper("p", Tier.QUICK, NUMBERS, "paper,id,reason\n");
        strict.study("s").record("element=P1", SQUARES);
        assertRefused("b (element=P1; N=4) L2: 0.0625, published 0.1", strict::finish);
        Paper declared = new Paper("p", Tier.QUICK, NUMBERS, "paper,id,reason\np,b,\"a misprint, surely\"\n");
        Study study = declared.study("s");
        study.record("element=P1", SQUARES);
        study.atMost("the order", 2, 2.5);
        assertEquals(
                List.of("reproduced", "differs, declared"),
                study.table().stringColumn("verdict").asList());
        assertEquals(
                1,
                declared.finish(folder.resolve("p.csv"))
                        .doubleColumn("reproduced")
                        .get(0));
        assertEquals(
                List.of(
                        "study,id,quantity,computed,low,high",
                        "s,a,L2,0.25,,",
                        "s,b,L2,0.0625,,",
                        "s,s/the-order,the order,2.0,,2.5"),
                Files.readAllLines(folder.resolve("p.csv")));
        study.atLeast("a number", Double.NaN, 0);
        assertRefused("s/a-number", declared::finish);
    }

    @Test
    void aMissingNumberOfTheTierFails() {
        Paper paper = new Paper("p", Tier.FULL, NUMBERS, "paper,id,reason\np,b,x\n");
        Study study = paper.study("s");
        study.record("", SQUARES);
        assertRefused("c (element=P1; level=3; N=8) L2: not computed", paper::finish);
        assertRefused("fits several", () -> study.record("element=P1", "L2", 1));
    }

    @Test
    void onlyANumberWithinFivePercentReadsReproduced() {
        String numbers = """
                # A citation
                id,study,source,setting,quantity,value,expect,limit,tier,kind
                a,s,Table 1,N=1,error,1,near,,quick,
                b,s,Table 1,N=2,error,1,near,,quick,
                c,s,Table 1,N=3,error,1,bound,2,quick,
                d,s,Table 1,N=4,error,1,near,,quick,fitted
                e,s,Table 1,N=5,error,1,same,0.05,quick,setup
                """;
        Paper paper = new Paper("p", Tier.QUICK, numbers, "paper,id,reason\n");
        Study study = paper.study("s");
        double[] computed = {1.04, 0.12, 0.05, 1, 1};
        for (int i = 0; i < computed.length; i++) study.record("N=" + (i + 1), "error", computed[i]);
        assertEquals(
                List.of(
                        "reproduced",
                        "0.12 of the printed value",
                        "at most 2",
                        "within 5% (fitted variant)",
                        "within 5% (set-up)"),
                study.table().stringColumn("verdict").asList());
        assertEquals(1, paper.finish().doubleColumn("reproduced").get(0));
        assertEquals(4, paper.finish().doubleColumn("agree otherwise").get(0));
    }

    @Test
    void theScoreboardCountsEachNumberOnce() {
        Table board = Paper.recorded("huang-upwind-kernel");
        double graded = Stream.of("reproduced", "looser rule", "set-up", "fitted", "differ", "not run")
                .mapToDouble(column -> board.doubleColumn(column).get(0))
                .sum();
        assertEquals(board.doubleColumn("scored numbers").get(0), graded);
    }

    @Test
    void aRehearsalAsksForEveryNumberAndForNoValue() {
        Paper paper = new Paper("p", Tier.FULL, true, NUMBERS, "paper,id,reason\np,c,too costly\n");
        Study study = paper.study("s");
        study.record("", SQUARES);
        study.atMost("a check that fails", paper.size(100, 3), 2);
        assertRefused("1 published numbers of this tier would be left out", paper::finish);
        study.record("N=8", "L2", Double.NaN);
        assertEquals(3, paper.finish().doubleColumn("published numbers").get(0));
    }

    @Test
    void textStaysTextAndSmallNumbersSurviveInAnyLocale() {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            Table table = Tables.rows("t", "name", "error")
                    .add("=<b>a_1|%,\"", 1.5e-9)
                    .table();
            assertTrue(table.toString().contains("1.5e-9"));
            assertEquals("name,error\n\"'=<b>a_1|%,\"\"\",1.5E-9\n", Tables.csv(table));
            assertTrue(Tables.html(table).contains("=&lt;b&gt;a_1|%,&quot;</td><td>1.500e-09"));
            assertTrue(Tables.markdown(table).contains("=\\<b\\>a\\_1\\|%"));
            assertTrue(Tables.latex(table).contains("\\textless{}b\\textgreater{}a\\_1\\textbar{}\\%"));
        } finally {
            Locale.setDefault(before);
        }
    }
}
