package org.gridvigil.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.ScriptedDay;
import org.gridvigil.testkit.TestCertificate;
import org.gridvigil.testkit.TestWebhook;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each option of {@code serve} reaches the service. What the service then does is tested in gridvigil-server. */
class ServeCommandTest {
    private static final String TOKEN = "0123456789abcdef-test";

    @TempDir
    Path folder;

    @Test
    void theDemonstrationIsServedOverTlsToThoseWithTheToken() throws Exception {
        TestCertificate certificate = TestCertificate.create(folder);
        Path token = Files.writeString(folder.resolve("token"), TOKEN + "\n");
        Path password = Files.writeString(folder.resolve("password"), TestCertificate.PASSWORD);
        Run.of("serve --port 0 --tls", certificate.file(), "--tls-password-file", token)
                .refused("cannot be used for TLS");

        try (Daemon service = new Daemon(
                folder,
                "serve --port 0 --token-file",
                token,
                "--tls",
                certificate.file(),
                "--tls-password-file",
                password)) {
            HttpClient client = certificate.client();
            HttpRequest.Builder status = service.request("api/status");
            assertThat(client.send(status.build(), HttpResponse.BodyHandlers.ofString())
                            .statusCode())
                    .isEqualTo(401);
            assertThat(client.send(
                                    status.header("Authorization", "Bearer " + TOKEN)
                                            .build(),
                                    HttpResponse.BodyHandlers.ofString())
                            .body())
                    .contains("\"simulated\":true", "\"buses\":118");
            assertThat(service.url()).startsWith("https:");
            assertThat(service.terminate()).isZero();
            assertThat(service.log()).contains("SIMULATED").doesNotContain(TOKEN, TestCertificate.PASSWORD, "warning");
        }
    }

    @Test
    @Tag("slow")
    void noticesReachTheFileAsInDetectAndTheWebhookThoughTheServiceIsKilled() throws IOException {
        Path recording = folder.resolve("day.csv");
        Path ofDetect = folder.resolve("detect.jsonl");
        Path ofService = folder.resolve("serve.jsonl");
        String options = "--grid ieee14 --detector " + ScriptedDay.class.getName();
        Run.of("simulate --grid ieee14 --steps 100 --out", recording).succeeded();
        Run.of("detect", recording, options, "--notices", ofDetect).succeeded();
        Object[] serve = {"serve --port 0 --rate 30", options, "--source", recording, "--data", folder.resolve("data")};
        Run.of(serve, "--notices", recording).refused("already reads or writes");
        Run.of(serve, "--alert-notices").refused("--webhook or --syslog");

        try (TestWebhook webhook = new TestWebhook()) {
            Object[] outputs = {"--notices", ofService, "--alert-notices --webhook", webhook.address()};
            try (Daemon service = new Daemon(folder, serve, outputs)) {
                service.awaitSteps(15);
                service.kill();
            }
            try (Daemon service = new Daemon(folder, serve, outputs)) {
                service.awaitEnd();
                assertThat(ofService).isNotEmptyFile().hasSameTextualContentAs(ofDetect);
                Await.until(
                        "all notices",
                        () -> webhook.accepted().stream()
                                        .filter(body -> body.startsWith("{\"step\":"))
                                        .distinct()
                                        .count()
                                == 16);
            }
        }
    }

    @Test
    void devicesAreWatchedWithOptionsFromAFileAndAreToldToStopAtSigterm() throws IOException {
        try (PmuOptions pmus = new PmuOptions(folder);
                TestWebhook webhook = new TestWebhook();
                DatagramSocket collector = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Path options = Files.writeString(
                    folder.resolve("options"),
                    "# Alerts\n--webhook %s\n--syslog udp://127.0.0.1:%d\n--webhook-token-file %s\n--host-name grid.example\n"
                            .formatted(
                                    webhook.address(),
                                    collector.getLocalPort(),
                                    Files.writeString(folder.resolve("token"), TOKEN)));
            try (Daemon service = new Daemon(
                    folder, "serve --port 0 --data", folder.resolve("data"), pmus.options(), Path.of("@" + options))) {
                service.awaitSteps(30);
                pmus.shift(2000);
                Await.until("an alert", () -> !webhook.accepted().isEmpty());
                DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
                collector.setSoTimeout((int) Await.TIMEOUT.toMillis());
                collector.receive(packet);

                assertThat(webhook.accepted().get(0)).contains(PmuOptions.STATIONS.get(1) + ".V.mag");
                assertThat(webhook.requests().get(0).headers().getFirst("Authorization"))
                        .isEqualTo("Bearer " + TOKEN);
                assertThat(new String(packet.getData(), 0, packet.getLength(), UTF_8))
                        .contains("|attack:alarm|");
                try (Socket socket =
                        new Socket("127.0.0.1", URI.create(service.url()).getPort())) {
                    socket.getOutputStream()
                            .write("GET /healthz HTTP/1.1\r\nHost: grid.example\r\n\r\n".getBytes(UTF_8));
                    assertThat(socket.getInputStream().readNBytes(12))
                            .asString(UTF_8)
                            .isEqualTo("HTTP/1.1 200");
                }
                assertThat(service.terminate()).isZero();
                assertThat(service.log()).doesNotContain(TestWebhook.SECRET_PATH);
                Await.until("the command to stop", () -> !pmus.device(2).isStreaming());
            }
        }
    }

    @Test
    void aStoreOfAnotherSetupIsRefusedWithTheFlagThatAcceptsIt() throws IOException {
        Files.copy(StoredFormatsTest.FIXTURES.resolve("incidents.db"), folder.resolve("incidents.db"));

        Run.of(
                        "serve --port 0 --grid ieee14 --sigma 0.02 --data",
                        folder,
                        "--source",
                        StoredFormatsTest.FIXTURES.resolve("recording.csv"))
                .refused("cannot be resumed", "--accept-changes");
    }

    /** The data folder is a plain file, so this command could not start to listen even without the check. */
    @Test
    void anAddressBeyondLoopbackNeedsAToken() throws IOException {
        Run.of("serve --port 0 --bind 0.0.0.0 --data", Files.createFile(folder.resolve("file")))
                .refused("needs a token");
    }
}
