package org.gridvigil.server.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.server.internal.http.Endpoint;
import org.gridvigil.testkit.ServiceClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service as the console of a fleet: it is given events, and runs no monitor. */
class FleetConsoleTest {
    @TempDir
    Path data;

    private Service open() {
        Endpoint endpoint =
                new Endpoint(InetAddress.getLoopbackAddress(), 0, Optional.empty(), Set.of(), Optional.empty());
        return new Service(data, endpoint, List.of(), new Warnings(warning -> {}));
    }

    private static ServiceClient client(String url) {
        return new ServiceClient() {
            @Override
            public String url() {
                return url;
            }

            @Override
            public String log() {
                return "";
            }
        };
    }

    @Test
    void showsIncidentsByAreaAndHasNoReadings() {
        try (Service service = open()) {
            ServiceClient client = client(service.serveFleet(List::of));
            service.store()
                    .addFromFleet(List.of(
                            TestEvents.event("alarm", 1, 100).put("area", "north"),
                            TestEvents.event("alarm", 1, 100).put("area", "south"),
                            TestEvents.event("clear", 1, 150).put("area", "north")));

            JsonNode areas = client.json("api/status").get("areas");
            assertThat(areas.findValuesAsText("area")).containsExactly("north", "south");
            assertThat(areas.findValuesAsText("open")).containsExactly("0", "1");
            assertThat(client.json("api/incidents"))
                    .extracting(incident -> incident.get("id").asInt())
                    .containsExactly(1, 2);
            assertThat(client.json("api/summaries?area=south").findValuesAsText("area"))
                    .containsExactly("south");
            assertThat(client.metric("incidents_open")).isEqualTo(1);
            assertThat(Stream.of("api/state", "api/grid", "api/incidents/1/evidence.csv")
                            .map(client::statusCode))
                    .containsOnly(404);
        }
    }

    @Test
    void theLeastWatchedAreaSetsTheShareUntilItsStatusIsOld() {
        try (Service service = open()) {
            ServiceClient client = client(service.serveFleet(List::of));
            long now = System.currentTimeMillis();
            service.areaStatuses().add(status("north", 0.95, now).put("profileCheckFailed", true));
            service.areaStatuses().add(status("south", 0.4, now));
            service.areaStatuses().add(status("removed", 0.1, now - 3_600_000));

            JsonNode status = client.json("api/status");
            assertThat(status.get("areas").findValuesAsText("watchedShareLow")).containsExactly("false", "true");
            assertThat(status.get("profileCheckFailed").asBoolean()).isTrue();
            assertThat(client.metric("watched_share")).isEqualTo(0.4);
        }
    }

    private static ObjectNode status(String area, double share, long sent) {
        return EventJson.object().put("area", area).put("watchedShare", share).put("sent", sent);
    }

    @Test
    void aMonitorRefusesTheFolderOfAFleet() {
        try (Service service = open()) {
            service.store()
                    .addFromFleet(List.of(TestEvents.event("alarm", 1, 100).put("area", "north")));
        }
        assertThatThrownBy(() -> TestService.in(data).acceptChanges().start(TestSource.simulation("fdi")))
                .hasMessageContaining("holds a fleet's incidents");
    }

    @Test
    void aFleetRefusesTheFolderOfAMonitor() {
        TestService.in(data)
                .pauseAfterRows(0)
                .start(TestSource.simulation("fdi"))
                .stop();
        try (Service service = open()) {
            assertThatThrownBy(() -> service.serveFleet(List::of))
                    .hasMessageContaining("Give the fleet's console another");
        }
    }
}
