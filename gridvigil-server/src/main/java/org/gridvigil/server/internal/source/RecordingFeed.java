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
import org.gridvigil.io.internal.table.Stamp;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.meter.Meter;

/** Recordings, played at a steady rate. Several are merged by time: rows of one time become one row. */
public final class RecordingFeed implements Feed {
    private final List<Meter> meters;
    private final Supplier<List<Part>> opener;
    private final Pace pace;
    private volatile List<Player> players;

    /** An open recording, with the meters of its columns. */
    public record Part(Table table, Recording recording, List<Meter> meters) {}

    private final class Player {
        private final Part part;
        private final int[] places;
        private final Deque<Row> ahead = new ArrayDeque<>();
        private final AtomicLong given = new AtomicLong();
        private volatile boolean ended;

        Player(Part part) {
            this.part = part;
            Map<Meter, Integer> placeOf =
                    IntStream.range(0, meters.size()).boxed().collect(Collectors.toMap(meters::get, place -> place));
            places = part.meters().stream()
                    .mapToInt(meter -> requireNonNull(placeOf.get(meter)))
                    .toArray();
        }

        boolean hasRow() {
            ended = ended
                    || (ahead.isEmpty()
                            && !part.recording()
                                    .next((time, readings, afterGap) ->
                                            ahead.add(new Row(time, readings.clone(), afterGap, 0))));
            return !ended;
        }

        Stamp stamp() {
            return part.table()
                    .stamp(ahead.getFirst().time())
                    .orElseThrow(
                            () -> new BadInputException(
                                    part.table().name() + ", line "
                                            + part.table().line()
                                            + ": several recordings are merged by time, and this row has none. Give it one, or join the files."));
        }
    }

    /** {@code opener} opens the parts anew, which is needed if they turn out not to be those that were watched before. */
    public RecordingFeed(List<Meter> meters, List<Part> parts, Supplier<List<Part>> opener, double rowsASecond) {
        this.meters = List.copyOf(meters);
        this.opener = opener;
        pace = new Pace(rowsASecond);
        players = parts.stream().map(Player::new).toList();
    }

    @Override
    public Kind kind() {
        return Kind.RECORDING;
    }

    @Override
    public Optional<Row> poll() throws InterruptedException {
        return pace.admits() ? next() : Optional.empty();
    }

    private Optional<Row> next() {
        List<Player> due = new ArrayList<>();
        for (Player player : players) {
            if (player.hasRow()) {
                long later = due.isEmpty() ? 0 : player.stamp().since(due.get(0).stamp());
                if (later < 0) {
                    due.clear();
                }
                if (later <= 0) {
                    due.add(player);
                }
            }
        }
        if (due.isEmpty()) {
            return Optional.empty();
        }
        double[] readings = new double[meters.size()];
        Arrays.fill(readings, Double.NaN);
        String time = due.get(0).ahead.getFirst().time();
        boolean afterGap = players.stream().anyMatch(player -> player.given.get() > 0);
        for (Player player : due) {
            Row row = player.ahead.remove();
            afterGap &= player.given.getAndIncrement() == 0 || row.afterGap();
            for (int column = 0; column < player.places.length; column++) {
                int place = player.places[column];
                readings[place] = Double.isNaN(readings[place]) ? row.readings()[column] : readings[place];
            }
        }
        return Optional.of(new Row(time, readings, afterGap, System.nanoTime()));
    }

    @Override
    public boolean hasEnded() {
        return players.stream().allMatch(player -> player.ended);
    }

    @Override
    public boolean resume(FeedPosition watched) {
        FeedPosition position = FeedPosition.START;
        while (position.rows() < watched.rows() && !hasEnded()) {
            position = next().map(position::after).orElse(position);
        }
        if (!position.equals(watched)) {
            close();
            players = opener.get().stream().map(Player::new).toList();
        }
        return position.equals(watched);
    }

    @Override
    public List<SourceHealth> health() {
        return players.stream()
                .map(player -> new SourceHealth(
                        player.part.table().name(),
                        player.ended ? SourceHealth.State.ENDED : SourceHealth.State.UP,
                        player.ended ? "played to its end" : "a recording",
                        List.of(),
                        Map.of(SourceHealth.Count.FRAMES, player.given.get())))
                .toList();
    }

    @Override
    public void close() {
        players.forEach(player -> player.part.table().close());
    }
}
