package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_HISTORY_FRAMES;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MAX_HISTORY_VALUES;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MIN_HISTORY_FRAMES;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.meter.Meter;

/** The deviations of the last few hundred frames, kept so that an alarm can be explained by what led up to it. */
final class ResidualHistory {
    private final int rowsPerFrame;
    private final FrameDeviations[] ring;
    private double[] addedVariances;
    private long newest;
    private long firstKept = 1;

    ResidualHistory(List<Meter> meters, int rowsPerFrame) {
        this.rowsPerFrame = rowsPerFrame;
        double[] noise = meters.stream().mapToDouble(Meter::variance).toArray();
        int capacity = Math.max(MIN_HISTORY_FRAMES, Math.min(MAX_HISTORY_FRAMES, MAX_HISTORY_VALUES / noise.length));
        addedVariances = new double[noise.length];
        ring = new FrameDeviations[capacity];
        Arrays.setAll(ring, slot -> new FrameDeviations(noise, rowsPerFrame > 1));
    }

    /** Starts a frame. If it does not follow the last, as after a checkpoint with no history, the history starts there. */
    void advanceTo(long frame) {
        firstKept = frame == newest + 1 ? firstKept : frame;
        newest = frame;
    }

    /** Writes the newest frame, or writes it again after a better fit. */
    void record(Frame readings, double[] deviations) {
        writable(slot(newest)).record(readings, deviations);
        addedVariances = readings.addedVariances();
    }

    /** Returns what a frame says of a meter. Its variance beyond noise is that of the newest frame, which changes slowly. */
    Optional<MeterSample> sample(long frame, int meter, ResidualSensitivity sensitivity) {
        return deviations(frame).sample(meter, sensitivity, addedVariances[meter]);
    }

    /** Takes a change of the model out of the frames from {@code first} on. */
    void subtract(long first, double[] change) {
        for (long frame = Math.max(first, oldest()); frame <= newest; frame++) {
            writable(slot(frame)).subtract(change);
        }
    }

    long newest() {
        return newest;
    }

    long oldest() {
        return Math.max(firstKept, newest - ring.length + 1);
    }

    FrameDeviations deviations(long frame) {
        return ring[slot(frame)];
    }

    /** Returns the kept frames as they are now. No deviation is copied until the history changes it. */
    ResidualWindow window() {
        return new ResidualWindow(
                oldest(),
                LongStream.rangeClosed(oldest(), newest)
                        .mapToObj(frame -> deviations(frame).share())
                        .toList(),
                rowsPerFrame,
                addedVariances.clone());
    }

    void replace(ResidualWindow refitted) {
        for (long frame = refitted.oldest(); frame <= refitted.newest(); frame++) {
            ring[slot(frame)] = refitted.frame(frame);
        }
    }

    void forgetBefore(long frame) {
        firstKept = Math.max(firstKept, Math.min(frame, newest + 1));
    }

    void forgetMeter(int meter) {
        for (long frame = oldest(); frame <= newest; frame++) {
            writable(slot(frame)).forgetMeter(meter);
        }
    }

    void forgetScatterFrom(long first) {
        for (long frame = Math.max(first, oldest()); frame <= newest; frame++) {
            writable(slot(frame)).forgetScatter();
        }
    }

    private FrameDeviations writable(int slot) {
        FrameDeviations writable = ring[slot].writable();
        ring[slot] = writable;
        return writable;
    }

    private int slot(long frame) {
        return (int) (frame % ring.length);
    }

    /** Frames are saved in the order of the ring, so that a new frame changes the checkpoint in one place only. */
    void archive(Archive archive) {
        archive.section("history", 1, version -> {
            newest = archive.keep(newest);
            firstKept = archive.keep(firstKept);
            for (int slot = 0; slot < ring.length; slot++) {
                if (newest - Math.floorMod(newest - slot, ring.length) >= oldest()) {
                    (archive.isRestoring() ? writable(slot) : ring[slot]).archive(archive);
                }
            }
        });
    }
}
