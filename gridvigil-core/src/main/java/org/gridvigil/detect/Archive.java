package org.gridvigil.detect;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Saves or restores state through one piece of code, so that the two cannot drift apart: {@code x = archive.keep(x)}
 * writes x when saving, and returns the saved value when restoring. Arrays and lists are restored in place.
 */
public interface Archive {
    /** Returns whether values are being read back, and not saved. */
    boolean isRestoring();

    /**
     * Keeps one class's values under a name and a version, so that they can change without breaking old checkpoints.
     * Sections can hold sections, and are found by name, in any order.
     *
     * <pre>{@code
     * archive.section("cusum", 2, version -> {
     *     sum = archive.keep(sum);
     *     start = version >= 2 ? archive.keep(start) : 0;
     * });
     * }</pre>
     *
     * <p>If a checkpoint has no such section, {@code contents} is not called and the fields stay as they are. If it has a
     * later version, the checkpoint is refused. This default only calls {@code contents}, for archives with no sections.
     *
     * @param version the version that is written, counted from 1
     * @param contents keeps the values; it is given the version that is being written or read
     */
    default void section(String name, int version, IntConsumer contents) {
        contents.accept(version);
    }

    /** Saves a number and returns it, or returns the one that was saved. */
    long keep(long value);

    /** Keeps a number to its last bit. */
    double keep(double value);

    /** Keeps a text. */
    String keep(String value);

    /** Keeps an array's elements. Its length must be the same when restoring. */
    void keep(double[] values);

    /** Keeps an array's elements, but not its length. */
    void keep(float[] values);

    /** Keeps a number. */
    default int keep(int value) {
        return (int) keep((long) value);
    }

    /** Keeps a flag. */
    default boolean keep(boolean value) {
        return keep(value ? 1 : 0) == 1;
    }

    /** Keeps an array's elements, but not its length. */
    default void keep(int[] values) {
        for (int index = 0; index < values.length; index++) {
            values[index] = keep(values[index]);
        }
    }

    /** Keeps an array's elements, but not its length. */
    default void keep(boolean[] values) {
        for (int index = 0; index < values.length; index++) {
            values[index] = keep(values[index]);
        }
    }

    /** Keeps a set of any size. */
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
