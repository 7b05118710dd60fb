package org.gridvigil.internal.vigil.screen;

import static org.gridvigil.internal.vigil.screen.ScreenTuning.MAX_RECENT_FRAMES;
import static org.gridvigil.internal.vigil.screen.ScreenTuning.MAX_RECENT_READINGS;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.Frame;

/** The single rows of the last few frames. They show whether scatter within a frame is noise or a moving state. */
public final class RecentRows {
    private final double[][][] frames;
    private final int[] counts;
    private long newest;

    RecentRows(int meters, int rowsPerFrame) {
        int kept = rowsPerFrame == 1
                ? 1
                : Math.max(1, Math.min(MAX_RECENT_FRAMES, MAX_RECENT_READINGS / meters / rowsPerFrame));
        frames = new double[kept][rowsPerFrame][meters];
        counts = new int[kept];
    }

    /** Starts a frame of so many rows, and returns the buffer in which they are kept, for the caller to fill. */
    double[][] add(long frame, int count) {
        newest = frame;
        counts[slot(frame)] = count;
        return frames[slot(frame)];
    }

    /** Returns the earliest frame from {@code first} on that is still kept. */
    public long firstKept(long first) {
        return Math.max(first, newest - frames.length + 1);
    }

    /** Returns a copy of each row of a frame, less the frame's means. A missing reading gives 0. */
    public double[][] centred(long frame) {
        double[][] rows = frames[slot(frame)];
        int count = counts[slot(frame)];
        Frame reduced = new Frame(rows[0].length);
        reduced.reduce(rows, count);
        return Arrays.stream(rows, 0, count)
                .map(readings -> IntStream.range(0, readings.length)
                        .mapToDouble(
                                meter -> Double.isNaN(readings[meter]) ? 0 : readings[meter] - reduced.means()[meter])
                        .toArray())
                .toArray(double[][]::new);
    }

    private int slot(long frame) {
        return (int) (frame % frames.length);
    }

    void archive(Archive archive) {
        archive.section("recent-rows", 1, version -> {
            newest = archive.keep(newest);
            archive.keep(counts);
            // A frame of one row has no scatter, so its row is never read again.
            Arrays.stream(frames)
                    .filter(rows -> rows.length > 1)
                    .flatMap(Arrays::stream)
                    .forEach(archive::keep);
        });
    }
}
