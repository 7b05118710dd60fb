package org.gridvigil.benchmarks;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.ReadAhead;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Summary;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Reading a recording of IEEE 118 into rows of numbers, alone and with detection. */
@State(Scope.Thread)
@Fork(1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.SECONDS)
public class Reading {
    static final int MEGABYTES = 50;

    @Param({"case118/dc", "case118/ac"})
    public String workload = "";

    private Setup setup;
    private Path file;
    private double sum;

    @org.openjdk.jmh.annotations.Setup
    public void prepare() throws IOException {
        setup = Workloads.setup(workload);
        file = Files.createTempFile("gridvigil", ".csv");
        write(file, setup, MEGABYTES * 1_000_000L);
    }

    /** Writes rows with five decimals until the file has {@code bytes} bytes of data. */
    static void write(Path target, Setup setup, long bytes) {
        SimulatedFeed feed = new SimulatedFeed(setup, "");
        StringBuilder text = new StringBuilder(
                setup.meters().stream().map(Meter::id).collect(Collectors.joining(",", "time,", "\n")));
        long header = text.length();
        for (long row = 1; text.length() < header + bytes; row++) {
            text.append(Timeline.SYNTHETIC.time(row));
            Arrays.stream(feed.next())
                    .forEach(reading -> text.append(',').append(BigDecimal.valueOf(Math.round(reading * 1e5), 5)));
            text.append('\n');
        }
        TextFiles.write(target, text.toString());
    }

    @Benchmark
    public double read() {
        readInto((time, row, afterGap) -> sum += row[0]);
        return sum;
    }

    /** What {@code detect} does with a file: one core reads while the other runs {@code vigil}. */
    @Benchmark
    public Summary readAndDetect() {
        Monitor monitor = new Monitor(setup, Detectors.named(Detectors.DEFAULT), event -> {});
        readInto((time, row, afterGap) -> monitor.accept(time, row));
        return monitor.finish();
    }

    private void readInto(Recording.Rows rows) {
        try (Table table = Table.open(file)) {
            ReadAhead.forEach(
                    new Recording(table, Columns.named(table, setup.grid(), 0.01, warning -> {}), warning -> {}), rows);
        }
    }

    @TearDown
    public void delete() throws IOException {
        Files.delete(file);
    }
}
