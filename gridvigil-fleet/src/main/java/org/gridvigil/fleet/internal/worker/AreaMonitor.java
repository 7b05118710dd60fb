package org.gridvigil.fleet.internal.worker;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.fleet.internal.format.FrameValues;
import org.gridvigil.fleet.internal.format.JsonRecords;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.Conversion;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.CheckpointException;
import org.gridvigil.monitor.Monitor;

/** An area's monitor, with the mapping from a stream's columns to its meters. */
final class AreaMonitor {
    private final Area area;
    private final EventPublisher publisher;
    private final FrameColumns firstColumns;
    private final Setup setup;
    private final double[] readings;
    private Monitor monitor;

    /**
     * How a frame's values become this monitor's readings.
     *
     * @param digest identifies the columns in the saved state
     * @param meterIndices for each converted value, the index of its meter in the set-up
     */
    @SuppressWarnings("ArrayRecordComponent")
    record MeterMapping(FrameColumns columns, String digest, Conversion conversion, int[] meterIndices) {}

    /** Starts a monitor with the set-up that these columns give. */
    AreaMonitor(Area area, FrameColumns firstColumns, EventPublisher publisher) {
        this.area = area;
        this.publisher = publisher;
        this.firstColumns = firstColumns;
        setup = area.setup(firstColumns);
        readings = new double[setup.meters().size()];
        monitor = new Monitor(setup, area.detector(), publisher);
        try {
            monitor.save();
        } catch (UnsupportedOperationException e) {
            throw new BadInputException(
                    "the detector " + area.detector().name()
                            + " cannot save its state, which a fleet needs. Implement Detector.archive.",
                    e);
        }
    }

    FrameColumns firstColumns() {
        return firstColumns;
    }

    byte[] save() {
        return monitor.save();
    }

    /**
     * Continues from a checkpoint. Returns false, and changes nothing, if it was saved with another set-up.
     *
     * @throws UnreadableStateException if the checkpoint is damaged or comes from a later release
     */
    boolean restore(byte[] checkpoint) {
        try {
            monitor = Monitor.restore(setup, area.detector(), publisher, checkpoint);
            return true;
        } catch (CheckpointException e) {
            return switch (e.reason()) {
                case OTHER_SETUP -> false;
                case NEWER_FORMAT -> throw UnreadableStateException.newer(AreaStore.Part.CHECKPOINT);
                case DAMAGED ->
                    throw UnreadableStateException.damaged(
                            AreaStore.Part.CHECKPOINT, "the checkpoint has been changed or cut short");
            };
        } catch (RuntimeException e) {
            // A plug-in detector can fail in any way on bytes that another version of it has saved.
            throw UnreadableStateException.damaged(AreaStore.Part.CHECKPOINT, "the detector cannot read it: " + e);
        }
    }

    /** Returns the mapping for these columns, or nothing if they include a meter that this monitor does not have. */
    Optional<MeterMapping> mapping(FrameColumns columns) {
        Columns found = columns.header().isEmpty() ? Columns.none() : area.columns(columns);
        Map<Meter, Integer> indexOfMeter = IntStream.range(0, readings.length)
                .boxed()
                .collect(Collectors.toMap(setup.meters()::get, index -> index));
        int[] meterIndices = found.channels().stream()
                .mapToInt(channel -> indexOfMeter.getOrDefault(channel.meter(), -1))
                .toArray();
        return IntStream.of(meterIndices).anyMatch(index -> index < 0)
                ? Optional.empty()
                : Optional.of(new MeterMapping(
                        columns,
                        JsonRecords.digest(columns.write(JsonRecords.create())),
                        new Conversion(found, publisher::advice),
                        meterIndices));
    }

    /** Converts a frame's values for the next call of {@link #process}. Bad values are refused, and change no state. */
    void read(MeterMapping mapping, JsonNode values) {
        double[] found = mapping.conversion.read(new FrameValues(values, mapping.columns, area.missing()));
        Arrays.fill(readings, Double.NaN);
        for (int channel = 0; channel < found.length; channel++) {
            readings[mapping.meterIndices[channel]] = found[channel];
        }
    }

    void process(String time, boolean afterGap) {
        if (afterGap) {
            monitor.gap();
        }
        monitor.accept(time, readings);
    }

    void finish() {
        monitor.finish();
    }
}
