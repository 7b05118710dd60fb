package org.gridvigil.server.internal.alert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.gridvigil.server.internal.TestEvents;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.server.internal.store.IncidentStore;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.ServiceClient;
import org.gridvigil.testkit.TestWebhook;
import org.gridvigil.testkit.ThreePmus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertDispatcherTest {
    @TempDir
    Path folder;

    @Test
    void triesEachEventUntilItIsAcceptedAndWarnsOnce() throws IOException {
        List<String> warnings = new CopyOnWriteArrayList<>();
        List<ObjectNode> events = List.of(TestEvents.event("alarm", 1, 102), TestEvents.event("clear", 1, 150));
        try (TestWebhook receiver = new TestWebhook();
                IncidentStore store = new IncidentStore(folder);
                AlertDispatcher dispatcher = new AlertDispatcher(
                        store,
                        Outbox.EVENTS,
                        new Webhook(receiver.address(), Optional.empty(), false),
                        warnings::add)) {
            receiver.answerWith(500);
            dispatcher.start();
            store.addFromFleet(events);
            Await.until("three attempts", () -> receiver.requests().size() >= 3);
            assertThat(dispatcher.backlog()).isEqualTo(2);
            assertThat(dispatcher.lastError()).isEqualTo("status 500");

            receiver.answerWith(200);
            Await.until(
                    "delivery",
                    () -> dispatcher.backlog() == 0 && dispatcher.lastError().isEmpty());
            assertThat(receiver.accepted())
                    .isEqualTo(events.stream().map(ObjectNode::toString).toList());
            assertThat(warnings).singleElement().asString().contains("status 500", "sent again");
        }
    }

    @Test
    void anOpenIncidentAndItsAlertsOutliveACrashAndAFailingWebhook() throws IOException {
        try (TestWebhook receiver = new TestWebhook();
                ThreePmus pmus = new ThreePmus(folder);
                DatagramSocket collector = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            TestService.Builder settings = TestService.in(folder)
                    .alerts(
                            new Webhook(receiver.address(), Optional.empty(), false),
                            new Syslog("udp://127.0.0.1:" + collector.getLocalPort(), false));
            receiver.answerWith(500);
            try (TestService service = settings.start(TestSource.devices(pmus))) {
                service.awaitSteps(30);
                pmus.shift(2000);
                assertThat(service.awaitOpenIncidents(1).findValuesAsText("id"))
                        .containsExactly(ThreePmus.STATIONS.get(1) + ".V.mag");
                JsonNode failing = service.awaitStatus(
                        "a failure",
                        status -> status.at("/alerts/0/trouble").asText().equals("status 500"));
                assertThat(failing + service.log() + service.text("metrics")).doesNotContain(TestWebhook.SECRET_PATH);
                assertThat(service.text("api/incidents/1/evidence.csv")).contains(",'=South.V.mag [V-ln],");
                service.crash();
            }
            DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
            collector.setSoTimeout((int) Await.TIMEOUT.toMillis());
            collector.receive(packet);
            assertThat(new String(packet.getData(), 0, packet.getLength(), UTF_8))
                    .startsWith("<130>1 ")
                    .contains("|attack:alarm|False data on 1 meter|9|", " cs1=<img src\\=x>|a\\=b.V.mag ");

            receiver.answerWith(200);
            try (TestService service = settings.start(TestSource.devices(pmus))) {
                service.awaitSteps(service.resumedSteps() + 30);
                pmus.shift(0);
                service.awaitOpenIncidents(0);
                service.awaitStatus(
                        "delivery", status -> status.at("/alerts/0/backlog").asInt() == 0);
                assertThat(service.json("api/incidents")).hasSize(1);
                assertThat(receiver.accepted().stream().map(ServiceClient::parse))
                        .hasSizeGreaterThan(1)
                        .containsExactlyElementsOf(service.events());
            }
        }
    }
}
