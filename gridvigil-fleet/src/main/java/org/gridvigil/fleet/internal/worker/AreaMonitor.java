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
import org.gridvigil.monitor.Monitor;

/** An area's monitor, with the way from a stream's columns to its meters. */
final class AreaMonitor {
    private final Area area;
    private final Announcer announcer;
    private final FrameColumns firstColumns;
    private final Setup setup;
    private final double[] readings;
    private Monitor monitor;

    /** How the values under some columns become this monitor's readings. */
    @SuppressWarnings("ArrayRecordComponent")
    record Route(FrameColumns columns, String digest, Conversion conversion, int[] places) {}

    /** Starts a monitor with the set-up that these columns give. */
    AreaMonitor(Area area, FrameColumns firstColumns, Announcer announcer) {
        this.area = area;
        this.announcer = announcer;
        this.firstColumns = firstColumns;
        setup = area.setup(firstColumns);
        readings = new double[setup.meters().size()];
        monitor = new Monitor(setup, area.detector(), announcer);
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

    void restore(byte[] checkpoint) {
        try {
            monitor = Monitor.restore(setup, area.detector(), announcer, checkpoint);
        } catch (BadInputException e) {
            announcer.startAfresh("its grid, meters or options have changed");
        }
    }

    /** Returns the route for some columns, unless they have meters that this monitor has not. */
    Optional<Route> route(FrameColumns columns) {
        Columns found = columns.header().isEmpty() ? Columns.none() : area.columns(columns);
        Map<Meter, Integer> placeOf = IntStream.range(0, readings.length)
                .boxed()
                .collect(Collectors.toMap(setup.meters()::get, place -> place));
        int[] places = found.channels().stream()
                .mapToInt(channel -> placeOf.getOrDefault(channel.meter(), -1))
                .toArray();
        return IntStream.of(places).anyMatch(place -> place < 0)
                ? Optional.empty()
                : Optional.of(new Route(
                        columns,
                        JsonRecords.digest(columns.write(JsonRecords.create())),
                        new Conversion(found, announcer::advice),
                        places));
    }

    /** Reads a frame's values, or refuses them, for {@link #watch}. */
    void read(Route route, JsonNode values) {
        double[] found = route.conversion.read(new FrameValues(values, route.columns, area.missing()));
        Arrays.fill(readings, Double.NaN);
        for (int channel = 0; channel < found.length; channel++) {
            readings[route.places[channel]] = found[channel];
        }
    }

    void watch(String time, boolean afterGap) {
        if (afterGap) {
            monitor.gap();
        }
        monitor.accept(time, readings);
    }

    void finish() {
        monitor.finish();
    }
}
