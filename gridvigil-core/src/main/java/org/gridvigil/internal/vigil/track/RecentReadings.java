package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.JUMP_BAND_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.KEPT_READING_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_JUMP_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.USUAL_CHANGE_FRAMES;

import java.util.Arrays;
import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.vigil.screen.HeldValues;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.meter.Meter;
import org.jspecify.annotations.Nullable;

/** The readings of the last few frames. They show which meters have really jumped, whatever the fit made of it. */
final class RecentReadings {
    private final double[] noiseSquares;
    private final float[][] frames;

    /** The mean square of each meter's change from frame to frame. */
    private final float[] usualSquares;

    private @Nullable HeldValues held;
    private long newest;
    private long first = 1;

    RecentReadings(List<Meter> meters) {

        frames = new float[KEPT_READING_FRAMES][meters.size()];
        usualSquares = new float[meters.size()];
        noiseSquares =
                meters.stream().mapToDouble(meter -> 2 * meter.variance()).toArray();
    }

    void add(ScreenedFrame screened) {
        long frame = screened.number();
        first = screened.afterGap() || frame != newest + 1 ? frame : first;
        newest = frame;
        float[] values = frames[slot(frame)];
        for (int meter = 0; meter < values.length; meter++) {
            values[meter] = (float) screened.readings().means()[meter];
        }
        held = screened.heldValues();
        if (frame > first) {
            learnUsualChanges(values, frames[slot(frame - 1)]);
        }
    }

    /** A jump counts only up to the limit of a usual change, so that one event does not hide the next. */
    private void learnUsualChanges(float[] values, float[] before) {
        double rate = 1.0 / Math.min(newest - 1, USUAL_CHANGE_FRAMES);
        for (int meter = 0; meter < values.length; meter++) {
            double square = (values[meter] - before[meter]) * (values[meter] - before[meter]);
            double limit = MIN_JUMP_SIGMAS * MIN_JUMP_SIGMAS * (usualSquares[meter] + noiseSquares[meter]);
            if (square >= 0) {
                usualSquares[meter] += (float) (rate * ((square > limit ? limit : square) - usualSquares[meter]));
            }
        }
    }

    private int slot(long frame) {
        return (int) (frame % frames.length);
    }

    /** Returns a reading, or NaN if there was none or its frame is not kept. */
    double of(int meter, long frame) {
        return frame < first || frame > newest || newest - frame >= frames.length
                ? Double.NaN
                : frames[slot(frame)][meter];
    }

    /** Returns the newest reading less that of an earlier frame, or NaN. */
    double changeSince(int meter, long frame) {
        return of(meter, newest) - of(meter, frame);
    }

    /** Returns the size of a meter's change into a frame, or 0 if noise, a deadband or its usual movement explains it. */
    double jump(int meter, long frame) {
        double change = Math.abs(of(meter, frame) - of(meter, frame - 1));
        double variance = noiseSquares[meter] + JUMP_BAND_SHARE * Math.pow(held == null ? 0 : held.deadband(meter), 2);
        return change * change > MIN_JUMP_SIGMAS * MIN_JUMP_SIGMAS * Math.max(variance, usualSquares[meter])
                ? change
                : 0;
    }

    void archive(Archive archive) {
        newest = archive.keep(newest);
        first = archive.keep(first);
        archive.keep(usualSquares);
        Arrays.stream(frames).forEach(archive::keep);
    }
}
