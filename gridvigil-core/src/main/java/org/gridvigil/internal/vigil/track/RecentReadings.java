package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.JUMP_BAND_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.KEPT_READING_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_JUMP_SIGMAS;

import java.util.Arrays;
import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.vigil.screen.HeldValues;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.meter.Meter;
import org.jspecify.annotations.Nullable;

/** The readings of the last few frames. They show which meters have really jumped, whatever the fit made of it. */
final class RecentReadings {
    private final List<Meter> meters;
    private final float[][] frames;
    private @Nullable HeldValues held;
    private long newest;
    private long first = 1;

    RecentReadings(List<Meter> meters) {
        this.meters = meters;
        frames = new float[KEPT_READING_FRAMES][meters.size()];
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

    /** Returns the size of a meter's change into a frame, or 0 if noise or a deadband explains it. */
    double jump(int meter, long frame) {
        double change = Math.abs(of(meter, frame) - of(meter, frame - 1));
        double variance = 2 * meters.get(meter).variance()
                + JUMP_BAND_SHARE * Math.pow(held == null ? 0 : held.deadband(meter), 2);
        return change * change > MIN_JUMP_SIGMAS * MIN_JUMP_SIGMAS * variance ? change : 0;
    }

    void archive(Archive archive) {
        newest = archive.keep(newest);
        first = archive.keep(first);
        Arrays.stream(frames).forEach(archive::keep);
    }
}
