package org.gridvigil.io.internal.output;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.MeterFile;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.meter.Meter;
import org.gridvigil.simulation.Planted;
import org.gridvigil.simulation.Simulation;

/**
 * Writes a simulated recording, and beside it the meter file and the truth. For {@code measurements.csv} these are
 * {@code meters.csv}, {@code attacks.csv} and {@code true-states.csv}; for {@code x.csv} they are
 * {@code x.meters.csv} and so on.
 */
public final class SimulationFiles {
    /** A range of steps in which one meter had the same attack. */
    public record Span(long first, long last, Planted planted) {}

    private static final int TRUTH_DIGITS = 10;

    private final Path measurements;
    private final Setup setup;
    private final List<Channel> channels;

    public SimulationFiles(Path measurements, Setup setup, List<Channel> channels) {
        this.measurements = measurements;
        this.setup = setup;
        this.channels = List.copyOf(channels);
    }

    public Path meters() {
        return siblingFile("meters.csv");
    }

    public Path attacks() {
        return siblingFile("attacks.csv");
    }

    public Path trueStates() {
        return siblingFile("true-states.csv");
    }

    Path siblingFile(String name) {
        String stem = String.valueOf(measurements.getFileName()).replaceFirst("(?i)\\.csv$", "");
        return measurements.resolveSibling(stem.equals("measurements") ? name : stem + "." + name);
    }

    public void writeMeters() {
        MeterFile.write(meters(), setup.grid(), channels);
    }

    /**
     * Runs a simulation into the other files.
     *
     * @param times gives the time of each row, counted from 1
     * @param rows is also given each row, per unit, with its time
     * @param spans is also given each row of the attacks' file
     */
    public void write(
            Simulation simulation,
            long steps,
            LongFunction<String> times,
            BiConsumer<String, double[]> rows,
            Consumer<Span> spans) {
        write(simulation, steps, times, rows, spans, step -> {});
    }

    /** Does the same, and calls {@code afterStep} with the number of each step. */
    public void write(
            Simulation simulation,
            long steps,
            LongFunction<String> times,
            BiConsumer<String, double[]> rows,
            Consumer<Span> spans,
            LongConsumer afterStep) {
        try (TableWriter readings = new TableWriter(measurements);
                TableWriter states = new TableWriter(trueStates());
                TableWriter attacks = new TableWriter(attacks())) {
            readings.add("time")
                    .addAll(setup.meters().stream().map(Meter::id).toList())
                    .endRow();
            states.add("time").addAll(StatesFile.stateNames(setup)).endRow();
            attacks.addAll(List.of("first_step", "last_step", "column", "bias", "jamming_variance"))
                    .endRow();
            Consumer<Span> ended = spans.andThen(span -> attacks.add(span.first())
                    .add(span.last())
                    .add(span.planted().id())
                    .add(span.planted().bias(), TRUTH_DIGITS)
                    .add(span.planted().variance(), TRUTH_DIGITS)
                    .endRow());
            Map<Planted, Long> running = new LinkedHashMap<>();
            double[] row = new double[channels.size()];
            for (long step = 1; step <= steps; step++) {
                Interval interval = simulation.next();
                for (int index = 0; index < interval.rows(); index++) {
                    String time = times.apply((step - 1) * setup.samples() + index + 1);
                    interval.copyRow(index, row);
                    writeRow(readings.add(time), row);
                    rows.accept(time, row);
                }
                StatesFile.addState(states.add(times.apply(step * setup.samples())), setup, simulation.truth());
                states.endRow();
                updateSpans(running, simulation.planted(), step, ended);
                afterStep.accept(step);
            }
            updateSpans(running, List.of(), steps + 1, ended);
        }
    }

    /** Writes only the readings of a simulation, and calls {@code afterStep} with the number of each step. */
    void writeReadings(Simulation simulation, long steps, LongFunction<String> times, LongConsumer afterStep) {
        try (TableWriter readings = new TableWriter(measurements)) {
            readings.add("time")
                    .addAll(setup.meters().stream().map(Meter::id).toList())
                    .endRow();
            double[] row = new double[channels.size()];
            for (long step = 1; step <= steps; step++) {
                Interval interval = simulation.next();
                for (int index = 0; index < interval.rows(); index++) {
                    interval.copyRow(index, row);
                    writeRow(readings.add(times.apply((step - 1) * setup.samples() + index + 1)), row);
                }
                afterStep.accept(step);
            }
        }
    }

    /** Each reading is rounded to a power of ten that is at most a ten-thousandth of its noise. */
    private void writeRow(TableWriter table, double[] row) {
        for (int meter = 0; meter < row.length; meter++) {
            Channel channel = channels.get(meter);
            double scale = Math.pow(
                    10,
                    Math.ceil(Math.log10(
                            1e4 * Math.abs(channel.perUnit()) / channel.meter().sigma())));
            table.add(Math.rint(channel.toNumber(row[meter]) * scale) / scale);
        }
        table.endRow();
    }

    /** Ends the spans of attacks that have stopped or changed, and starts spans for new ones. */
    private static void updateSpans(Map<Planted, Long> running, List<Planted> now, long step, Consumer<Span> ended) {
        Set<Planted> present = new HashSet<>(now);
        running.forEach((planted, first) -> {
            if (!present.contains(planted)) {
                ended.accept(new Span(first, step - 1, planted));
            }
        });
        running.keySet().retainAll(present);
        now.forEach(planted -> running.putIfAbsent(planted, step));
    }
}
