package eddy.study;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ScoreboardTest {
    @Test
    void theReadmeHasTheTotalOfTheRecordedResults() throws IOException {
        Table board;
        try (Stream<Path> files = Files.list(Path.of("../data/results"))) {
            board = Paper.recorded(
                    files.map(file -> file.getFileName().toString().replace(".csv", ""))
                            .filter(name -> !name.equals("deviations"))
                            .toArray(String[]::new));
        }
        Object[] totals = Stream.of(
                        "scored numbers",
                        "reproduced",
                        "looser rule",
                        "set-up",
                        "fitted",
                        "differ",
                        "not run",
                        "whole",
                        "studies")
                .map(column -> (int) board.doubleColumn(column).sum())
                .toArray();
        String sentence =
                ("Of the papers' %s scored numbers, %s are reproduced within 5%%, %s pass only a looser rule, %s are sizes and counts of a set-up,"
                                + " %s come from a variant fitted to the table, %s differ and %s have not been run. %s of %s studies are whole.")
                        .formatted(totals);
        assertTrue(
                Files.readString(Path.of("../README.md"))
                        .replaceAll("\\s+", " ")
                        .contains(sentence),
                "The README should say: " + sentence);
    }
}
