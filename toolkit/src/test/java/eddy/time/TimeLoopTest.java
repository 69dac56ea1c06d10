package eddy.time;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleSupplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class TimeLoopTest {
    /** Euler's method for y' = rate y. */
    private record Growth(double rate, double[] y, DoubleSupplier stable) implements Stepper {
        Growth(double rate) {
            this(rate, new double[] {1}, () -> 0.01);
        }

        @Override
        public void step(double time, double dt) {
            y[0] += dt * rate * y[0];
        }

        @Override
        public List<double[]> state() {
            return List.of(y);
        }

        @Override
        public double stableTimeStep() {
            return stable.getAsDouble();
        }

        @Override
        public double timeStepLimit() {
            return 0.5;
        }
    }

    @Property(tries = 100, seed = "1")
    void endsExactlyInEqualSteps(
            @ForAll @DoubleRange(min = 0.01, max = 0.5) double dt,
            @ForAll @DoubleRange(min = 0.01, max = 5) double end) {
        Growth decay = new Growth(-1);
        TimeLoop loop = TimeLoop.of(decay).timeStep(dt).until(end);
        assertEquals(end, loop.time());
        assertEquals((long) Math.ceil(end / dt - 1e-8), loop.steps());
        assertEquals(Math.pow(1 - end / loop.steps(), (double) loop.steps()), decay.y[0], 1e-12);
    }

    @Test
    void followsAShrinkingStableStep() {
        double[] y = {1};
        long steps = TimeLoop.of(new Growth(1, y, () -> 0.01 / y[0])).until(3).steps();
        assertEquals(100 * Math.expm1(3), (double) steps, 300);
    }

    @Test
    void stopsAtABlowUpButNotAtSlowGrowth() {
        assertRefused(
                "blew up at t = 2.2, after 22 steps",
                () -> TimeLoop.of(new Growth(-35)).timeStep(0.1).until(1000));
        assertEquals(3000, TimeLoop.of(new Growth(1)).until(30).steps());
        assertRefused(
                "limit of 0.5", () -> TimeLoop.of(new Growth(-1)).timeStep(0.6).until(1));
    }

    @Test
    void canBeInterrupted() {
        TimeLoop loop = TimeLoop.of(new Growth(-1))
                .afterEachStep(t -> Thread.currentThread().interrupt());
        assertRefused("interrupted", () -> loop.until(1));
        assertTrue(Thread.interrupted());
        assertEquals(1, loop.steps());
    }
}
