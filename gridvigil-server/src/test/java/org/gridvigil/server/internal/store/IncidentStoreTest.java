package org.gridvigil.server.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridvigil.server.internal.TestEvents.event;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.server.internal.source.FeedPosition;
import org.gridvigil.server.internal.store.IncidentStore.Counts;
import org.gridvigil.server.internal.store.IncidentStore.MonitorRun;
import org.gridvigil.server.internal.store.IncidentStore.NewEvent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IncidentStoreTest {
    @TempDir
    Path folder;

    private IncidentStore store;
    private MonitorRun run;

    @BeforeEach
    void open() {
        store = new IncidentStore(folder);
        run = store.startRun("recording", List.of(), new byte[] {0});
    }

    @AfterEach
    void close() {
        store.close();
    }

    private void commit(ObjectNode... events) {
        store.commit(
                run,
                new byte[] {1},
                Stream.of(events).map(event -> new NewEvent(event, "")).toList(),
                List.of(),
                List.of());
    }

    @Test
    void aCommitIsWholeAfterReopening() {
        MonitorRun advanced = new MonitorRun(run.id(), "recording", 0, new FeedPosition(102, -7), 402);
        store.commit(
                advanced,
                new byte[] {4, 2},
                List.of(new NewEvent(event("alarm", 1, 102), "T100")),
                List.of(),
                List.of());
        store.close();
        store = new IncidentStore(folder);

        assertThat(store.lastRun()).contains(advanced);
        assertThat(store.checkpoint().orElseThrow()).containsExactly(4, 2);
        assertThat(store.incident(1))
                .contains(new Incident(1, run.id(), event("alarm", 1, 102), 102, "T102", "T100", Optional.empty()));
    }

    @Test
    void aCommitThatFailsStoresNeitherItsEventsNorItsCheckpoint() {
        MonitorRun advanced = new MonitorRun(run.id(), "recording", 0, new FeedPosition(102, -7), 402);
        assertThatThrownBy(() -> store.commit(
                        advanced,
                        null,
                        List.of(new NewEvent(event("alarm", 1, 102), "")),
                        List.of(EventJson.object()),
                        List.of()))
                .isInstanceOf(BadInputException.class);

        assertThat(store.lastRun()).contains(run);
        assertThat(store.checkpoint().orElseThrow()).containsExactly(0);
        assertThat(store.counts().incidents()).isZero();
        assertThat(store.notices().total()).isZero();
    }

    @Test
    void anIncidentKeepsItsAlarmAndTheTimeOfItsStartThroughLaterEvents() {
        store.commit(run, new byte[] {1}, List.of(new NewEvent(event("alarm", 1, 102), "T100")), List.of(), List.of());
        commit(event("update", 1, 900), event("clear", 1, 950));

        Incident incident = store.incident(1).orElseThrow();
        assertThat(incident)
                .isEqualTo(new Incident(1, run.id(), event("clear", 1, 950), 102, "T102", "T100", Optional.empty()));
        assertThat(incident.isOpen()).isFalse();
        assertThat(store.eventsOf(1)).extracting(StoredEvent::id).containsExactly(1L, 2L, 3L);
    }

    @Test
    void anEventThatComesAgainNeitherDoublesNorReopensItsIncident() {
        store.addFromFleet(List.of(event("alarm", 1, 102), event("clear", 1, 150)));
        store.addFromFleet(List.of(event("alarm", 1, 102)));

        assertThat(store.eventsOf(1)).hasSize(2);
        assertThat(store.counts()).isEqualTo(new Counts(1, 0, 1));
    }

    @Test
    void listsByIdOrWithTheOpenOnesFirst() {
        commit(event("alarm", 1, 102), event("alarm", 2, 103), event("alarm", 3, 104), event("alarm", 4, 105));
        commit(event("clear", 2, 150), event("clear", 4, 151));

        assertThat(store.incidentsAfter(1, 2)).extracting(Incident::id).containsExactly(2L, 3L);
        assertThat(store.openThenNewest("", 3)).extracting(Incident::id).containsExactly(3L, 1L, 4L);
        assertThat(store.eventsAfter(4, 10)).extracting(StoredEvent::incident).containsExactly(2L, 4L);
    }

    @Test
    void theFirstAcknowledgementIsKept() {
        commit(event("alarm", 1, 102));

        assertThat(store.acknowledge(1, "first")).isTrue();
        assertThat(store.acknowledge(1, "second")).isFalse();
        assertThat(store.incident(1)
                        .flatMap(Incident::acknowledgement)
                        .orElseThrow()
                        .note())
                .isEqualTo("first");
        assertThat(store.counts()).isEqualTo(new Counts(1, 1, 0));
    }

    @Test
    void aNewRunClosesOnlyTheOpenIncidentsAndSaysWhy() {
        commit(event("alarm", 1, 102), event("clear", 1, 150), event("alarm", 2, 200));

        MonitorRun next = store.startRun("live", List.of(), new byte[] {9});

        assertThat(next).isEqualTo(new MonitorRun(run.id() + 1, "live", 2, FeedPosition.START, 0));
        assertThat(store.counts().open()).isZero();
        assertThat(store.eventsOf(1)).hasSize(2);
        assertThat(store.incident(2).orElseThrow().latest().get("note").asText())
                .contains("the set-up or the source was changed");
    }

    @Test
    void aNewDestinationGetsOnlyLaterEventsAndAKnownOneKeepsItsPlace() {
        commit(event("alarm", 1, 102));
        assertThat(store.lastDeliveredId("a", store.lastEventId())).isEqualTo(1);
        commit(event("update", 1, 110), event("clear", 1, 150));
        store.markDelivered("a", 2);

        assertThat(store.lastDeliveredId("a", store.lastEventId())).isEqualTo(2);
        assertThat(store.lastDeliveredId("b", store.lastEventId())).isEqualTo(3);
    }

    @Test
    void onlyEventsAndAcknowledgementsCountAsChanges() throws InterruptedException {
        long before = store.awaitChange(-1, Duration.ZERO);
        commit();
        assertThat(store.awaitChange(before, Duration.ZERO)).isEqualTo(before);
        commit(event("alarm", 1, 102));
        store.acknowledge(1, "");
        assertThat(store.awaitChange(before, Duration.ZERO)).isEqualTo(before + 2);
    }
}
