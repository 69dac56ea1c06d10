package eddy.core.internal;

import java.util.Arrays;

/** A growing array of doubles. */
public final class DoubleList {
    private double[] items = new double[16];
    private int size;

    public void add(double item) {
        if (size == items.length) items = Arrays.copyOf(items, size + size / 2);
        items[size++] = item;
    }

    public double get(int index) {
        return items[index];
    }

    public int size() {
        return size;
    }

    public double[] toArray() {
        return Arrays.copyOf(items, size);
    }
}
