package eddy.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.core.internal.Buckets;
import eddy.core.internal.Indices;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class IndicesTest {
    @Property(tries = 100, seed = "1")
    void aRangeIsSortedAndTheRestLeftAlone(@ForAll long seed, @ForAll @IntRange(max = 100) int length) {
        int[] items = new SplittableRandom(seed).ints(length + 6, -20, 20).toArray();
        int[] expected = items.clone();
        Arrays.sort(expected, 3, length + 3);
        Indices.sort(items, 3, length + 3);
        assertArrayEquals(expected, items);
    }

    @Property(tries = 100, seed = "1")
    void bucketsAscendAndPassOverEmptyOwners(@ForAll long seed, @ForAll @IntRange(max = 30) int owners) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] start =
                IntStream.concat(IntStream.of(0), random.ints(owners, 0, 3)).toArray();
        int[] keys = random.ints(Indices.accumulate(start), 0, 5).toArray();
        Buckets places = Buckets.of(5, keys);
        Buckets inverse = Buckets.inverse(5, start, keys);
        assertArrayEquals(places.start(), inverse.start());
        for (int k = 0; k < 5; k++) {
            int key = k;
            assertArrayEquals(
                    IntStream.range(0, keys.length).filter(i -> keys[i] == key).toArray(),
                    Arrays.copyOfRange(places.items(), places.start()[k], places.start()[k + 1]));
        }
        for (int i = 0; i < keys.length; i++) {
            int place = places.items()[i];
            assertEquals(Arrays.stream(start).filter(s -> s <= place).count() - 1, inverse.items()[i]);
        }
    }

    @Test
    void aTotalBeyondAnIntIsReported() {
        assertEquals(2L * Integer.MAX_VALUE, Indices.accumulate(new int[] {Integer.MAX_VALUE, Integer.MAX_VALUE}));
    }
}
