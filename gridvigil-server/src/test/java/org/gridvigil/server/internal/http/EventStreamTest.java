package org.gridvigil.server.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.testkit.ServiceClient;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server-sent events of a service that has an incident every 50 steps. */
class EventStreamTest {
    private final List<Socket> idleClients = new ArrayList<>();
    private TestService service;

    @BeforeEach
    void start(@TempDir Path data) {
        service = TestService.in(data)
                .pauseAfterRows(100)
                .start(TestSource.simulation("fdi:meters=P:2-4,bias=0.2,start=20,on=10,off=40"));
        service.awaitSteps(100);
    }

    @AfterEach
    void stop() throws IOException {
        service.close();
        for (Socket socket : idleClients) {
            socket.close();
        }
    }

    private static Stream<String> lines(HttpRequest.Builder request) {
        return HttpClient.newHttpClient()
                .sendAsync(request.build(), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body();
    }

    @Test
    void aNewClientGetsTheStatusAndThenOnlyNewEvents() {
        int earlier = service.events().size();
        try (Stream<String> stream = lines(service.request("api/events"))) {
            service.playUntilRow(130);
            service.awaitSteps(130);
            List<String> lines = stream.filter(line -> line.matches("event: .*|id: .*|data: \\{\"event\".*"))
                    .dropWhile("event: status"::equals)
                    .limit(3)
                    .toList();

            assertThat(lines.get(0)).isEqualTo("id: " + (earlier + 1));
            assertThat(ServiceClient.parse(lines.get(1).substring("data: ".length())))
                    .isEqualTo(service.events().get(earlier));
            assertThat(lines.get(2)).isEqualTo("event: status");
        }
    }

    @Test
    void clientsThatDoNotReadDelayNobodyAndAStreamResumesAfterItsLastEvent() throws IOException {
        while (idleClients.size() < 20) {
            idleClients.add(RawHttp.get(
                    service,
                    idleClients.size() < 10 ? "api/events?after=0" : "assets/cytoscape.min.js",
                    "Host: localhost"));
        }
        service.playUntilRow(1700);
        assertThat(service.awaitSteps(1700).get("incidents").asInt()).isGreaterThan(31);

        try (Stream<String> lines = lines(service.request("api/events?after=0").header("Last-Event-ID", "3"))) {
            assertThat(lines.filter(line -> line.startsWith("id: ")).limit(60).toList())
                    .isEqualTo(
                            IntStream.range(4, 64).mapToObj(id -> "id: " + id).toList());
        }
    }

    @Test
    void theFiftyFirstStreamIsRefusedAndOtherRoutesStillAnswer() throws IOException {
        List<Integer> statuses = new ArrayList<>();
        while (idleClients.size() < 51) {
            Socket client = RawHttp.get(service, "api/events", "Host: localhost");
            idleClients.add(client);
            statuses.add(RawHttp.readStatus(client));
        }

        assertThat(statuses.subList(0, 50)).containsOnly(200);
        assertThat(statuses.get(50)).isEqualTo(503);
        assertThat(service.json("healthz").get("status").asText()).isEqualTo("ok");
    }
}
