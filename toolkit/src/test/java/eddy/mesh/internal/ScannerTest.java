package eddy.mesh.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ScannerTest {
    @Property(tries = 20, seed = "1")
    void numbersAreReadToTheLastBitAlsoBesideATie(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < 500; i++) {
            double x = (random.nextDouble() - 0.5) * Math.pow(10, random.nextInt(-9, 19));
            BigDecimal tie = new BigDecimal(x).add(new BigDecimal(Math.ulp(x) / 2));
            MathContext digits = new MathContext(random.nextInt(1, 22));
            for (String text : List.of(Double.toString(x), tie.round(digits).toPlainString()))
                assertEquals(
                        Double.parseDouble(text),
                        new Scanner("file", text.getBytes(StandardCharsets.UTF_8)).real(),
                        text);
        }
    }
}
