package org.gridvigil.server.internal.source;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.table.Timestamp;
import org.gridvigil.meter.Meter;

/**
 * Plays recordings at a steady rate. Several recordings are merged by time: their rows with the same time become one
 * row.
 */
public final class RecordingFeed implements Feed {
    private final List<Meter> meters;
    private final Supplier<List<Part>> reopen;
    private final RateLimiter rateLimiter;
    private volatile List<Reader> readers;

    /** An open recording, with the meters of its columns. */
    public record Part(Table table, Recording recording, List<Meter> meters) {}

    /** Reads one recording, one row ahead, so that the times of several can be compared. */
    private final class Reader {
        private final Part part;
        private final int[] meterOfColumn;
        private final Deque<Row> buffered = new ArrayDeque<>();
        private final AtomicLong rowsRead = new AtomicLong();
        private volatile boolean ended;

        Reader(Part part) {
            this.part = part;
            Map<Meter, Integer> indexOfMeter = IntStream.range(0, meters.size())
                    .boxed()
                    .collect(Collectors.toMap(meters::get, meterIndex -> meterIndex));
            meterOfColumn = part.meters().stream()
                    .mapToInt(meter -> requireNonNull(indexOfMeter.get(meter)))
                    .toArray();
        }

        boolean hasRow() {
            ended = ended
                    || (buffered.isEmpty()
                            && !part.recording()
                                    .next((time, readings, afterGap) ->
                                            buffered.add(new Row(time, readings.clone(), afterGap, 0))));
            return !ended;
        }

        Timestamp nextTime() {
            return part.table()
                    .stamp(buffered.getFirst().time())
                    .orElseThrow(
                            () -> new BadInputException(
                                    part.table().name() + ", line "
                                            + part.table().line()
                                            + ": several recordings are merged by time, and this row has none. Give it one, or join the files."));
        }
    }

    /**
     * {@code reopen} opens the recordings again from their start. That is needed when {@link #resume} finds that they
     * have changed.
     */
    public RecordingFeed(List<Meter> meters, List<Part> parts, Supplier<List<Part>> reopen, double rowsPerSecond) {
        this.meters = List.copyOf(meters);
        this.reopen = reopen;
        rateLimiter = new RateLimiter(rowsPerSecond);
        readers = parts.stream().map(Reader::new).toList();
    }

    @Override
    public Kind kind() {
        return Kind.RECORDING;
    }

    @Override
    public Optional<Row> poll() throws InterruptedException {
        return rateLimiter.tryAcquire() ? next() : Optional.empty();
    }

    @Override
    public Optional<Row> pollWithoutPacing() {
        return next();
    }

    @Override
    public String timeUnit() {
        return readers.get(0).part.table().timeUnit();
    }

    private Optional<Row> next() {
        List<Reader> earliest = new ArrayList<>();
        for (Reader reader : readers) {
            if (reader.hasRow()) {
                long later = earliest.isEmpty()
                        ? 0
                        : reader.nextTime().since(earliest.get(0).nextTime());
                if (later < 0) {
                    earliest.clear();
                }
                if (later <= 0) {
                    earliest.add(reader);
                }
            }
        }
        if (earliest.isEmpty()) {
            return Optional.empty();
        }
        double[] readings = new double[meters.size()];
        Arrays.fill(readings, Double.NaN);
        String time = earliest.get(0).buffered.getFirst().time();
        boolean afterGap = readers.stream().anyMatch(reader -> reader.rowsRead.get() > 0);
        for (Reader reader : earliest) {
            Row row = reader.buffered.remove();
            afterGap &= reader.rowsRead.getAndIncrement() == 0 || row.afterGap();
            for (int column = 0; column < reader.meterOfColumn.length; column++) {
                int meterIndex = reader.meterOfColumn[column];
                readings[meterIndex] =
                        Double.isNaN(readings[meterIndex]) ? row.readings()[column] : readings[meterIndex];
            }
        }
        return Optional.of(new Row(time, readings, afterGap, System.nanoTime()));
    }

    @Override
    public boolean hasEnded() {
        return readers.stream().allMatch(reader -> reader.ended);
    }

    @Override
    public boolean resume(FeedPosition saved) {
        FeedPosition position = FeedPosition.START;
        while (position.rows() < saved.rows() && !hasEnded()) {
            position = next().map(position::after).orElse(position);
        }
        if (!position.equals(saved)) {
            close();
            readers = reopen.get().stream().map(Reader::new).toList();
        }
        return position.equals(saved);
    }

    @Override
    public List<SourceHealth> health() {
        return readers.stream()
                .map(reader -> new SourceHealth(
                        reader.part.table().name(),
                        reader.ended ? SourceHealth.State.ENDED : SourceHealth.State.UP,
                        reader.ended ? "played to its end" : "a recording",
                        List.of(),
                        Map.of(SourceHealth.Count.FRAMES, reader.rowsRead.get())))
                .toList();
    }

    @Override
    public void close() {
        readers.forEach(reader -> reader.part.table().close());
    }
}
