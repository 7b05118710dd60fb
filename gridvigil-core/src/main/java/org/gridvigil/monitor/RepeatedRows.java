package org.gridvigil.monitor;

import java.util.Arrays;
import org.gridvigil.detect.Archive;

/**
 * Finds rows that repeat both the time and all values of the row before, as historians and concentrators send them after
 * a retry. Such a row is no new sample: counted again, its noise would look like a bias.
 */
final class RepeatedRows {
    /** Consecutive rows. A retry sends a row a few times. A source that sends it more often is stuck, and has no readings. */
    private static final int MAX_REPEATS = 10;

    /** What a row is. */
    enum Verdict {
        NEW,
        /** The first repeat of the whole run, of which the user should be told. */
        FIRST_REPEAT,
        REPEAT,
        STUCK
    }

    private final double[] last;
    private String lastTime = "";
    private int repeats;
    private boolean anyRepeated;

    RepeatedRows(int meters) {
        last = new double[meters];
    }

    /** Takes the next row. One with no time is always new, because meters can read the same twice. */
    Verdict add(String time, double[] readings) {
        if (!time.isEmpty() && time.equals(lastTime) && Arrays.equals(readings, last)) {
            repeats = Math.min(repeats, MAX_REPEATS) + 1;
            Verdict verdict =
                    !anyRepeated ? Verdict.FIRST_REPEAT : repeats > MAX_REPEATS ? Verdict.STUCK : Verdict.REPEAT;
            anyRepeated = true;
            return verdict;
        }
        repeats = 0;
        lastTime = time;
        if (!time.isEmpty() && readings.length == last.length) {
            System.arraycopy(readings, 0, last, 0, last.length);
        }
        return Verdict.NEW;
    }

    void archive(Archive archive) {
        archive.section("repeated-rows", 1, version -> {
            archive.keep(last);
            lastTime = archive.keep(lastTime);
            repeats = archive.keep(repeats);
            anyRepeated = archive.keep(anyRepeated);
        });
    }
}
