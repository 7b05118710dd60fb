package org.gridvigil.server.internal.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.server.internal.alert.Syslog;
import org.gridvigil.server.internal.alert.Webhook;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.Browser;
import org.gridvigil.testkit.Needs;
import org.gridvigil.testkit.ScriptedDay;
import org.gridvigil.testkit.ServiceClient;
import org.gridvigil.testkit.TestWebhook;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Notices, causes and the watched share in the service, with a detector that gives them at known steps. */
class NoticesTest {
    /** Stopped at step 19 of the recording of format 1, with a stale device. Never make this sample again. */
    private static final Path FORMAT_2 =
            Needs.ROOT.resolve("gridvigil-server/src/test/resources/formats/2/stale-device/incidents.db");

    private static final List<String> STEPS_UP_TO_40 = List.of("1", "2", "3", "4", "5", "6", "10", "20", "30", "40");

    @TempDir
    Path data;

    private static TestSource source() {
        MonitorConfig config = TestSource.ON_IEEE14.toBuilder()
                .detector(ScriptedDay.class.getName())
                .build();
        return TestSource.recordings(config, ReleasedStore.SAMPLES.resolve("recording.csv"));
    }

    private static TestSource withFailedProfile() {
        TestSource source = source();
        MonitorDefinition sound = source.definition();
        return new TestSource(
                new MonitorDefinition(sound.setup(), sound.detector(), sound.channels(), true), source.feed());
    }

    @Test
    void aCrashNeitherLosesNorRepeatsANoticeAndPagesJoinUp() {
        try (TestService service = TestService.in(data).pauseAfterRows(25).start(source())) {
            service.awaitPause();
            service.crash();
        }
        try (TestService service = TestService.in(data).pauseAfterRows(0).start(source())) {
            service.playUntilRow(40 - service.resumedSteps());
            service.awaitSteps(40);

            List<String> steps = new ArrayList<>();
            for (Optional<String> page = Optional.of("notices?limit=5"); page.isPresent(); ) {
                var answer = service.send(service.request("api/" + page.get()));
                assertThat(ServiceClient.parse(answer.body())).hasSize(5);
                steps.addAll(ServiceClient.parse(answer.body()).findValuesAsText("step"));
                page = answer.headers().firstValue("Link").map(link -> link.replaceAll("<|>; rel=\"next\"", ""));
            }
            assertThat(steps).isEqualTo(STEPS_UP_TO_40);
            assertThat(service.json("api/notices?last=2").findValuesAsText("step"))
                    .containsExactly("30", "40");
            assertThat(service.json("api/notices").get(6).toString())
                    .startsWith("{\"step\":10,\"cause\":\"tap\",\"at\":\"4-9\",\"from\":0.975,\"to\":0.98125,");
            assertThat(Stream.of("limit=0", "limit=10001", "after=x", "last=1&limit=1")
                            .map(query -> service.statusCode("api/notices?" + query)))
                    .containsOnly(400);
            assertThat(service.metric("notices_total")).isEqualTo(10);
        }
    }

    @Test
    void theStatusTheMetricsAndAReportTellOfALowShareAndAFailedProfile() {
        try (TestService service = TestService.in(data).pauseAfterRows(30).start(withFailedProfile())) {
            assertThat(service.awaitSteps(30).toString())
                    .contains("\"watchedShare\":0.9,", "\"watchedShareLow\":false");
            service.playUntilRow(60);

            assertThat(service.awaitSteps(60).toString())
                    .contains(
                            "\"watchedShare\":0.25,\"meanWatchedShare\":0.575",
                            "\"watchedShareLow\":true",
                            "\"profileCheckFailed\":true");
            assertThat(Stream.of("watched_share", "profile_check_failed").map(service::metric))
                    .containsExactly(0.25, 1.0);
            assertThat(service.log()).contains("Only 25% of the meters are watched, since step 31.");
            // The first incident clears at step 12, so its evidence ends at step 42.
            assertThat(service.text("api/incidents/1/report.html"))
                    .contains("A bus split at bus 4", "4 tap moves at 4-9", "25% at the end", "failed its check");
        }
    }

    @Test
    @Tag("slow")
    void noticesAreAlertedOnlyOnRequest() throws IOException {
        try (TestWebhook receiver = new TestWebhook();
                DatagramSocket collector = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Webhook webhook = new Webhook(receiver.address(), Optional.empty(), false);
            try (TestService service =
                    TestService.in(data).alerts(webhook).pauseAfterRows(12).start(source())) {
                service.awaitStatus("delivery", status -> isDelivered(status, 12));
            }
            assertThat(receiver.accepted()).hasSize(2).allMatch(body -> body.startsWith("{\"event\":"));

            Syslog syslog = new Syslog("udp://127.0.0.1:" + collector.getLocalPort(), false);
            try (TestService service = TestService.in(data)
                    .alerts(webhook, syslog)
                    .alertNotices()
                    .pauseAfterRows(8)
                    .start(source())) {
                service.awaitStatus("delivery", status -> isDelivered(status, 20));
            }
            assertThat(receiver.accepted().stream().map(ServiceClient::parse).filter(body -> !body.has("event")))
                    .extracting(notice -> notice.get("headline").asText())
                    .containsExactly("The tap of 4-9 moved from 0.98125 to 0.975");
            assertThat(receiver.requests().stream()
                            .map(request -> request.headers().getFirst("Idempotency-Key")))
                    .doesNotHaveDuplicates();
            // Steps 13 to 20 have eight events and one notice.
            assertThat(receive(collector, 9))
                    .anyMatch(line -> line.startsWith("<134>1 ")
                            && line.contains("|notice:tap|The tap of 4-9 moved from 0.98125 to 0.975|0|"))
                    .anyMatch(line -> line.contains("|data-loss:alarm|") && line.contains(" cs5=Sub7 reason=stale "));
        }
    }

    private static boolean isDelivered(JsonNode status, int steps) {
        return status.get("steps").asInt() == steps
                && status.get("alerts").findValuesAsText("backlog").stream().allMatch("0"::equals);
    }

    private static List<String> receive(DatagramSocket collector, int count) throws IOException {
        collector.setSoTimeout((int) Await.TIMEOUT.toMillis());
        List<String> lines = new ArrayList<>();
        while (lines.size() < count) {
            DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
            collector.receive(packet);
            lines.add(new String(packet.getData(), 0, packet.getLength(), UTF_8));
        }
        return lines;
    }

    @Test
    void theSampleOfFormat2ResumesWithItsNoticesAndItsOpenIncident() throws IOException {
        Files.copy(FORMAT_2, data.resolve("incidents.db"));
        try (TestService service = TestService.in(data).pauseAfterRows(21).start(source())) {
            service.awaitSteps(40);

            assertThat(service.resumedSteps()).isEqualTo(19);
            assertThat(service.json("api/notices").findValuesAsText("step")).isEqualTo(STEPS_UP_TO_40);
            assertThat(service.json("api/incidents").get(4).toString())
                    .contains("\"event\":\"clear\"", "\"devices\":[{\"id\":\"Sub7\",\"cause\":\"stale\"}]");
            assertThat(service.text("api/incidents/1/report.html")).contains("\"high\":[90,90,");
        }
    }

    @Test
    @Tag("slow")
    void theConsoleShowsNoticesAsTextAndIsNeverCalmWhileBlind() throws IOException {
        try (TestService service = TestService.in(data).pauseAfterRows(10).start(source());
                Browser browser = new Browser(service.url())) {
            browser.awaitText("The tap of 4-9 moved from 0.975 to 0.98125");
            assertThat(browser.text()).contains("✓ No open incident", "Meters watched: 90% now", ScriptedDay.SPIKED);
            service.playUntilRow(11);
            browser.awaitText("▲ 1 open incident: A bus split at bus 4");
            browser.eval("document.getElementById('open-1').click()");
            browser.awaitText("which are still in service");
            browser.awaitTrue("Overview.map.view?.nodes('.marked').length === 1");
            browser.screenshot("split");
            browser.eval("document.getElementById('close').click()");
            service.playUntilRow(45);
            browser.awaitText("◆ No open incident, but only 25% of the meters are watched");
            assertThat(browser.eval("document.images.length")).isEqualTo(0L);
            assertThat(browser.errors()).isEmpty();
        }
        try (TestService service = TestService.in(data).pauseAfterRows(15).start(withFailedProfile());
                Browser browser = new Browser(service.url())) {
            browser.awaitText("The profile failed its check");
            browser.awaitText("The tap of 4-9");
            browser.awaitTrue("Overview.map.view != null");
            browser.screenshot("blind");
        }
    }
}
