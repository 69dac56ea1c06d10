package eddy.core.internal;

/** Indices grouped by a key: those with key k are {@code items[start[k]]} up to {@code items[start[k + 1]]}. */
public record Buckets(int[] start, int[] items) {
    /** Groups the indices of an array by its values, in ascending order, leaving out negative keys. */
    public static Buckets of(int keyCount, int[] keys) {
        int[] start = new int[keyCount + 1];
        for (int key : keys) if (key >= 0) start[key + 1]++;
        for (int k = 0; k < keyCount; k++) start[k + 1] += start[k];
        int[] next = start.clone();
        int[] items = new int[start[keyCount]];
        for (int i = 0; i < keys.length; i++) if (keys[i] >= 0) items[next[keys[i]]++] = i;
        return new Buckets(start, items);
    }

    /** Given the keys of each owner, in the same form, the owners of each key. */
    public static Buckets inverse(int keyCount, int[] ownerStart, int[] keys) {
        int[] start = new int[keyCount + 1];
        for (int key : keys) start[key + 1]++;
        for (int k = 0; k < keyCount; k++) start[k + 1] += start[k];
        int[] next = start.clone();
        int[] items = new int[keys.length];
        for (int owner = 0; owner < ownerStart.length - 1; owner++) {
            for (int k = ownerStart[owner]; k < ownerStart[owner + 1]; k++) items[next[keys[k]]++] = owner;
        }
        return new Buckets(start, items);
    }
}
