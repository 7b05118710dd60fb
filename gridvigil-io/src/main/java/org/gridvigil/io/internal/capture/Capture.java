package org.gridvigil.io.internal.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.pmu.Aligner;
import org.gridvigil.io.internal.pmu.ColumnMapping;
import org.gridvigil.io.internal.pmu.Configuration;
import org.gridvigil.io.internal.pmu.FrameSplitter;
import org.gridvigil.io.internal.pmu.ReportingRate;
import org.gridvigil.io.internal.pmu.Scan;
import org.gridvigil.io.internal.pmu.StreamDecoder;
import org.gridvigil.io.internal.pmu.StreamQueue;
import org.gridvigil.io.internal.pmu.SynchrophasorFrame;
import org.gridvigil.io.internal.text.Content;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;

/**
 * The rows of a capture or a raw stream. A file is read twice: first for its configurations, so that all columns are
 * known and data that comes before its configuration can be read. A pipe's columns are those known at its first row.
 */
public final class Capture {
    /** How long a row waits for a late stream, in µs of the capture's time. In a file, waiting costs only memory. */
    private static final long FILE_WAIT = 10 * ReportingRate.SECOND;

    /** The same for a pipe, which may be live, so that waiting delays the results. */
    private static final long PIPE_WAIT = ReportingRate.SECOND / 2;

    /** This and the next bound the memory that a damaged or hostile capture can take. */
    private static final int MAX_STREAMS = 4096;

    private static final int MAX_CONFIGURATIONS = 10_000;

    private final String name;
    private final CapturedFrames traffic;
    private final Consumer<String> warnings;
    private final Aligner aligner;
    private final Map<String, Device> devices = new LinkedHashMap<>();
    private final List<Configuration> configurations = new ArrayList<>();
    private final Deque<Scan> ready = new ArrayDeque<>();
    private final List<String> columns;
    private final ColumnMapping mapping;
    private long clock;
    private boolean ended;

    private static final class Device {
        private final StreamDecoder decoder = new StreamDecoder();
        private final StreamQueue queue;
        private long clock;

        Device(StreamQueue queue) {
            this.queue = queue;
        }
    }

    /** {@code file} is present if the content is that of a regular file. The caller closes the content. */
    public Capture(String name, Content content, Optional<Path> file, Consumer<String> warnings) {
        this.name = name;
        this.warnings = warnings;
        traffic = new CapturedFrames(name, content);
        aligner = new Aligner(file.isPresent() ? FILE_WAIT : PIPE_WAIT, false, () -> 1000 * System.currentTimeMillis());
        file.ifPresent(this::readConfigurations);
        if (!fill()) {
            throw new BadInputException(
                    name + ": "
                            + (configurations.isEmpty() && !devices.isEmpty()
                                    ? "no configuration frame says what the data frames hold. Capture from before the connection opens, or for over a minute."
                                    : "there are no C37.118 data frames that can be read here. Check that the capture holds a PMU's traffic, in whole packets."));
        }
        columns = ColumnMapping.names(configurations);
        mapping = new ColumnMapping(columns, warnings);
    }

    /** Returns whether the bytes are pcap, pcapng, or frames one after another. */
    public static boolean recognises(Content content) {
        byte[] head = content.head();
        // A stream may begin inside a frame. Text has no control characters, unless it is UTF-16, which has no frames.
        return PacketFile.recognises(head)
                || (head.length > 3 && head[0] == (byte) 0xAA && (head[1] & 0x8C) == 0)
                || (IntStream.range(0, head.length).anyMatch(index -> head[index] == 0)
                        && FrameSplitter.holdsFrame(head));
    }

    public List<String> columns() {
        return columns;
    }

    /** Gives the next row's time and values, and returns whether there was one. */
    public boolean next(BiConsumer<String, double[]> rows) {
        if (!fill()) {
            return false;
        }
        Scan scan = ready.remove();
        rows.accept(scan.time(), mapping.row(scan));
        return true;
    }

    private void readConfigurations(Path file) {
        try (InputStream bytes = TextFiles.open(file)) {
            CapturedFrames ahead = new CapturedFrames(name, Content.of(name, bytes));
            Map<String, StreamDecoder> decoders = new HashMap<>();
            for (Optional<CapturedFrames.StreamFrame> sent = ahead.next(); sent.isPresent(); sent = ahead.next()) {
                StreamDecoder own = device(sent.get().stream()).decoder;
                StreamDecoder decoder = decoders.computeIfAbsent(sent.get().stream(), key -> new StreamDecoder());
                if (sent.get().frame().type() != SynchrophasorFrame.Type.DATA) {
                    decoder.learn(sent.get().frame());
                } else {
                    decoder.configuration().ifPresent(this::note);
                }
                if (own.configuration().isEmpty()) {
                    decoder.configuration().ifPresent(own::assume);
                }
            }
        } catch (BadInputException e) {
            // The second pass meets the same error, and reports it after giving the rows before it.
            return;
        } catch (IOException e) {
            throw TextFiles.cannotRead(name, e);
        }
    }

    private void note(Configuration configuration) {
        if (configurations.size() < MAX_CONFIGURATIONS
                && !configurations.contains(configuration)
                && configurations.stream().noneMatch(configuration::matches)) {
            configurations.add(configuration);
        }
    }

    private Device device(String stream) {
        if (devices.size() > MAX_STREAMS) {
            throw new BadInputException(name + ": it has over " + Text.count(MAX_STREAMS, "stream")
                    + ", which is the limit. Filter the capture by address.");
        }
        return devices.computeIfAbsent(stream, key -> new Device(aligner.addStream()));
    }

    private boolean fill() {
        while (ready.isEmpty() && !ended) {
            Optional<CapturedFrames.StreamFrame> sent = traffic.next();
            if (sent.isEmpty()) {
                ended = true;
                ready.addAll(aligner.finish(clock));
                warnOfLosses();
            } else {
                take(device(sent.get().stream()), sent.get().frame());
            }
        }
        return !ready.isEmpty();
    }

    /** A raw stream has no times of arrival, so each frame moves a clock on by its period. */
    private void take(Device device, SynchrophasorFrame frame) {
        if (frame.type() != SynchrophasorFrame.Type.DATA) {
            device.decoder.learn(frame);
            return;
        }
        device.decoder.decode(frame).ifPresent(sample -> {
            note(sample.configuration());
            device.clock = Math.max(device.clock, clock - ReportingRate.SECOND / 4)
                    + sample.configuration().reportingRate().period();
            clock = Math.max(clock, device.clock);
            aligner.offer(device.queue, sample, clock);
            for (Optional<Scan> scan = aligner.poll(clock); scan.isPresent(); scan = aligner.poll(clock)) {
                ready.add(scan.get());
            }
        });
    }

    private void warnOfLosses() {
        List<String> losses = new ArrayList<>(traffic.problems());
        BiConsumer<ToLongFunction<Device>, String> count = (frames, reason) -> {
            long sum = devices.values().stream().mapToLong(frames).sum();
            if (sum > 0) {
                losses.add(Text.count(sum, "frame") + " " + reason);
            }
        };
        count.accept(device -> device.decoder.undecoded(), "with no configuration that fits");
        count.accept(device -> device.queue.late(), "too late for a row");
        count.accept(device -> device.queue.repeated(), "repeated");
        count.accept(device -> device.queue.wild(), "with a time far from the rest");
        if (!losses.isEmpty()) {
            warnings.accept(name + ": left out: " + String.join("; ", losses) + ".");
        }
    }
}
