package org.gridvigil.fleet.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.gridvigil.fleet.internal.format.DeadLetter;
import org.gridvigil.io.internal.text.Text;

/**
 * Finds the areas that the workers have suspended, from their recent dead letters. Such an area has no events, so
 * without this check it would look quiet on the console. Not thread-safe.
 */
final class SuspendedAreaCheck {
    /** An area is reported for this long after its last dead letter, which covers frames 15 minutes apart. */
    static final Duration REPORT_PERIOD = Duration.ofMinutes(20);

    private static final Duration POLL_TIMEOUT = Duration.ofSeconds(2);

    private final Supplier<Consumer<String, byte[]>> consumers;
    private final Map<TopicPartition, Long> positions = new HashMap<>();
    private final SortedMap<String, Long> lastLetterMillis = new TreeMap<>();

    SuspendedAreaCheck(Supplier<Consumer<String, byte[]>> consumers) {
        this.consumers = consumers;
    }

    /** Reads the new dead letters up to these offsets, and returns a sentence that names the suspended areas, if any. */
    Optional<String> run(Map<TopicPartition, Long> endOffsets, long nowMillis) {
        long sinceMillis = nowMillis - REPORT_PERIOD.toMillis();
        endOffsets.forEach((partition, end) -> {
            if (positions.getOrDefault(partition, 0L) < end) {
                read(partition, end, sinceMillis);
            }
        });
        lastLetterMillis.values().removeIf(millis -> millis < sinceMillis);
        if (lastLetterMillis.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of("not monitored within the last " + REPORT_PERIOD.toMinutes() + " minutes: "
                + Text.few(List.copyOf(lastLetterMillis.keySet())) + ". The dead letters say why");
    }

    private void read(TopicPartition partition, long end, long sinceMillis) {
        try (Consumer<String, byte[]> consumer = consumers.get()) {
            consumer.assign(List.of(partition));
            OffsetAndTimestamp firstRecent =
                    consumer.offsetsForTimes(Map.of(partition, sinceMillis)).get(partition);
            consumer.seek(
                    partition,
                    Math.max(positions.getOrDefault(partition, 0L), firstRecent == null ? end : firstRecent.offset()));
            // A poll is empty at an open transaction. The next run continues from there.
            for (boolean more = true; more && consumer.position(partition) < end; ) {
                ConsumerRecords<String, byte[]> letters = consumer.poll(POLL_TIMEOUT);
                letters.forEach(this::note);
                more = !letters.isEmpty();
            }
            positions.put(partition, consumer.position(partition));
        }
    }

    private void note(ConsumerRecord<String, byte[]> letter) {
        Optional.ofNullable(letter.value())
                .flatMap(DeadLetter::suspendedArea)
                .ifPresent(area -> lastLetterMillis.merge(area, letter.timestamp(), Math::max));
    }
}
