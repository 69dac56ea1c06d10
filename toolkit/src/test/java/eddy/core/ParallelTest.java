package eddy.core;

import static eddy.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eddy.core.internal.Aside;
import eddy.core.internal.Parallel;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ParallelTest {
    private static final int LARGE = Integer.MAX_VALUE;

    private static int[] visits(int n, int grain) {
        int[] visits = new int[n];
        Parallel.each(n, grain, (i, worker) -> visits[i]++);
        return visits;
    }

    @Property(tries = 100, seed = "1")
    void twoCallersAtOnceEachVisitEveryIndexOnce(
            @ForAll @IntRange(max = 50_000) int n, @ForAll @IntRange(min = 1, max = 300) int grain) {
        int[] once = new int[n];
        Arrays.fill(once, 1);
        try (Aside<int[]> other = Aside.start(LARGE, () -> visits(n, grain))) {
            assertArrayEquals(once, visits(n, grain));
            assertArrayEquals(once, other.get());
        }
    }

    @Test
    void workAsideThrowsInItsCaller() {
        for (int size : new int[] {1, LARGE}) {
            try (Aside<String> refused = Aside.start(size, () -> {
                        throw new EddyException("no good");
                    });
                    Aside<double[]> tooLarge = Aside.start(size, () -> new double[Integer.MAX_VALUE])) {
                assertRefused("no good", refused::get);
                assertThrows(OutOfMemoryError.class, tooLarge::get);
            }
        }
    }

    @Test
    void anInterruptEndsTheWaitAndTheWork() throws InterruptedException {
        assumeTrue(Parallel.workers() > 1);
        CountDownLatch begun = new CountDownLatch(1);
        CountDownLatch ended = new CountDownLatch(1);
        try (Aside<String> endless = Aside.start(LARGE, () -> {
            begun.countDown();
            while (!Thread.currentThread().isInterrupted()) LockSupport.park();
            ended.countDown();
            return "";
        })) {
            begun.await();
            assertRefused("out of time", () -> Progress.within(0.01, endless::get));
            Thread.currentThread().interrupt();
            assertRefused("interrupted", endless::get);
            assertTrue(Thread.interrupted());
            assertEquals(1, ended.getCount());
        }
        assertTrue(ended.await(1, TimeUnit.MINUTES));
    }
}
