package eddy.core.internal;

/** Indices grouped by a key: those with key k are {@code items[start[k]]} up to {@code items[start[k + 1]]}. */
public record Buckets(int[] start, int[] items) {
    /** Groups the indices of an array by its values, in ascending order, leaving out negative keys. */
    public static Buckets of(int keyCount, int[] keys) {
        int[] start = ends(keyCount, keys);
        int[] items = new int[start[keyCount]];
        for (int i = keys.length - 1; i >= 0; i--) if (keys[i] >= 0) items[--start[keys[i]]] = i;
        return new Buckets(start, items);
    }

    /** Given the keys of each owner, in the same form, the owners of each key. */
    public static Buckets inverse(int keyCount, int[] ownerStart, int[] keys) {
        int[] start = ends(keyCount, keys);
        int[] items = new int[keys.length];
        for (int k = keys.length - 1, owner = ownerStart.length - 2; k >= 0; k--) {
            while (ownerStart[owner] > k) owner--;
            items[--start[keys[k]]] = owner;
        }
        return new Buckets(start, items);
    }

    /** Where each key's bucket ends. Filling the buckets backwards turns these into their starts. */
    public static int[] ends(int keyCount, int[] keys) {
        int[] ends = new int[keyCount + 1];
        for (int key : keys) if (key >= 0) ends[key]++;
        Indices.accumulate(ends);
        return ends;
    }
}
