package org.gridvigil.server.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gridvigil.io.internal.event.EventJson;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NoticeStoreTest {
    @TempDir
    Path folder;

    /** Returns notices that are alike but for their area. */
    private static SortedMap<Long, ObjectNode> offsets(long first, long last) {
        SortedMap<Long, ObjectNode> notices = new TreeMap<>();
        for (long offset = first; offset <= last; offset++) {
            notices.put(
                    offset,
                    EventJson.object()
                            .put("area", offset % 2 == 0 ? "north" : "south")
                            .put("step", 7));
        }
        return notices;
    }

    @Test
    void aTopicThatIsReadAgainAddsOnlyItsNewNoticesEvenAfterPruning() {
        try (IncidentStore store = new IncidentStore(folder)) {
            NoticeStore notices = store.notices();
            store.addNoticesFromFleet("a", offsets(0, 3));
            notices.prune(new EvidenceStore.Retention(Duration.ofDays(-1), Long.MAX_VALUE));
            assertThat(notices.countAfter(0)).isZero();

            store.addNoticesFromFleet("a", offsets(0, 5));
            store.addNoticesFromFleet("created again", offsets(0, 0));

            assertThat(notices.after(0, "", 10)).extracting(StoredNotice::id).containsExactly(5L, 6L, 7L);
            assertThat(notices.after(0, "south", 10))
                    .extracting(StoredNotice::id)
                    .containsExactly(6L);
            assertThat(notices.total()).isEqualTo(7);
        }
    }

    @Test
    void aMegabyteOfEvidenceAllowsFourHundredNotices() {
        try (IncidentStore store = new IncidentStore(folder)) {
            store.addNoticesFromFleet("a", offsets(0, 449));
            store.notices().prune(new EvidenceStore.Retention(Duration.ofDays(1), 1_000_000));

            assertThat(store.notices().countAfter(10)).isEqualTo(400);
            assertThat(store.notices().after(0, "", 1000)).hasSize(400).first().returns(51L, StoredNotice::id);
        }
    }
}
