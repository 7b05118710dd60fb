package org.gridvigil.detect;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Saves or restores state through one piece of code, so that the two cannot drift apart: {@code x = archive.keep(x)}
 * writes x when saving, and returns the saved value when restoring. Arrays and lists are restored in place.
 */
public interface Archive {
    boolean isRestoring();

    long keep(long value);

    double keep(double value);

    String keep(String value);

    void keep(double[] values);

    void keep(float[] values);

    default int keep(int value) {
        return (int) keep((long) value);
    }

    default boolean keep(boolean value) {
        return keep(value ? 1 : 0) == 1;
    }

    default void keep(int[] values) {
        for (int index = 0; index < values.length; index++) {
            values[index] = keep(values[index]);
        }
    }

    default void keep(boolean[] values) {
        for (int index = 0; index < values.length; index++) {
            values[index] = keep(values[index]);
        }
    }

    default void keep(BitSet bits) {
        long[] before = bits.toLongArray();
        long[] words = Arrays.copyOf(before, keep(before.length));
        Arrays.setAll(words, index -> keep(words[index]));
        bits.clear();
        bits.or(BitSet.valueOf(words));
    }

    /**
     * Keeps a collection of any size.
     *
     * @param blank makes the element that {@code element} is given when restoring
     * @param element keeps one element, and returns it or its restored replacement
     */
    default <T> void keepAll(Collection<T> items, Supplier<T> blank, UnaryOperator<T> element) {
        int size = keep(items.size());
        List<T> before = List.copyOf(items);
        items.clear();
        for (int index = 0; index < size; index++) {
            items.add(element.apply(isRestoring() ? blank.get() : before.get(index)));
        }
    }
}
