package org.gridvigil.fleet.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.gridvigil.fleet.internal.format.DeadLetter;
import org.junit.jupiter.api.Test;

class SuspendedAreaCheckTest {
    private static final TopicPartition PARTITION = new TopicPartition("test-dead-letters", 0);

    private final List<ConsumerRecord<String, byte[]>> letters = new ArrayList<>();
    private final SuspendedAreaCheck check = new SuspendedAreaCheck(TopicConsumer::new);

    /** Reads {@link #letters}. Kafka's mock cannot look up an offset by its time. */
    private final class TopicConsumer extends MockConsumer<String, byte[]> {
        TopicConsumer() {
            super("earliest");
            schedulePollTask(() -> letters.forEach(this::addRecord));
        }

        @Override
        public synchronized Map<TopicPartition, OffsetAndTimestamp> offsetsForTimes(Map<TopicPartition, Long> times) {
            return letters.stream()
                    .filter(letter -> letter.timestamp() >= times.get(PARTITION))
                    .limit(1)
                    .collect(Collectors.toMap(
                            letter -> PARTITION,
                            letter -> new OffsetAndTimestamp(letter.offset(), letter.timestamp())));
        }
    }

    private void add(int minute, byte[] value) {
        letters.add(new ConsumerRecord<>(
                PARTITION.topic(),
                0,
                letters.size(),
                Duration.ofMinutes(minute).toMillis(),
                TimestampType.CREATE_TIME,
                0,
                value.length,
                "",
                value,
                new RecordHeaders(),
                Optional.empty()));
    }

    private void add(int minute, String area, boolean suspended) {
        add(minute, DeadLetter.write(area, "a reason", suspended, 0, 0, new byte[0]));
    }

    private String runAt(int minute) {
        return check.run(
                        Map.of(PARTITION, (long) letters.size()),
                        Duration.ofMinutes(minute).toMillis())
                .orElse("");
    }

    @Test
    void anAreaIsReportedUntilTwentyMinutesAfterItsLastSuspendedFrame() {
        add(10, "east", true);
        assertThat(runAt(100)).isEmpty();
        add(101, "south", false);
        add(101, new byte[] {-1});
        assertThat(runAt(101)).isEmpty();
        add(102, "north", true);
        add(110, "west", true);
        assertThat(runAt(110)).contains(": north, west.");
        assertThat(runAt(123)).contains(": west.");
        assertThat(runAt(131)).isEmpty();
    }
}
