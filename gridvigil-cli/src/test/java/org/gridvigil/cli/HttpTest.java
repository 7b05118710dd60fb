package org.gridvigil.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The API's routes and guards. */
class HttpTest {
    private static final String TOKEN = "0123456789abcdef-test";

    @TempDir
    Path folder;

    private static Socket open(Daemon service, String path, String headers) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(1024);
        socket.connect(
                new InetSocketAddress("127.0.0.1", URI.create(service.url()).getPort()));
        socket.getOutputStream().write(("GET /" + path + " HTTP/1.1\r\n" + headers + "\r\n\r\n").getBytes(UTF_8));
        return socket;
    }

    private static int statusOf(Daemon service, String headers) throws IOException {
        try (Socket socket = open(service, "api/status", headers)) {
            return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
        }
    }

    private static int acknowledge(Daemon service, String type, String body) {
        return service.send(service.request("api/incidents/1/acknowledgement")
                        .header("Content-Type", type)
                        .POST(HttpRequest.BodyPublishers.fromPublisher(HttpRequest.BodyPublishers.ofString(body))))
                .statusCode();
    }

    @Test
    void everyDescribedRouteAnswersAndForeignRequestsAreRefused() throws IOException {
        try (Daemon service = new Daemon(folder, "serve --port 0 --rate 100 --host-name grid.example")) {
            assertThat(service.awaitStatus(
                                    "an incident",
                                    status -> status.get("incidents").asInt() > 0)
                            .get("simulated")
                            .asBoolean())
                    .isTrue();

            service.json("api/openapi.json").get("paths").forEachEntry((path, methods) -> {
                if (methods.has("get") && !path.equals("/api/events")) {
                    String body = service.text(path.substring(1).replace("{id}", "1"));
                    methods.at("/get/responses/200/content/application~1json/schema/required")
                            .forEach(field -> assertThat(Run.parse(body).has(field.asText()))
                                    .as(path + field)
                                    .isTrue());
                }
            });
            assertThat(service.json("api/state").get("buses"))
                    .hasSize(118)
                    .allMatch(bus -> Math.abs(bus.get("voltage").asDouble() - 1) < 0.1);
            assertThat(service.text("metrics"))
                    .contains("\ngridvigil_steps_total ", "\ngridvigil_row_latency_seconds_bucket{");
            assertThat(service.send(service.request("")).headers().firstValue("Content-Security-Policy"))
                    .get()
                    .asString()
                    .contains("default-src 'none'");
            assertThat(List.of(
                            statusOf(service, "Host: localhost"),
                            statusOf(service, "Host: grid.example:443\r\nOrigin: https://grid.example:443"),
                            statusOf(service, "Host: other.example"),
                            statusOf(service, "Host: localhost\r\nOrigin: http://other.example"),
                            statusOf(service, "Host: localhost\r\nOrigin: null"),
                            statusOf(service, "Host: localhost\r\nX: " + "x".repeat(10_000))))
                    .containsExactly(200, 200, 403, 403, 403, 431);
            String json = "application/json";
            assertThat(List.of(
                            acknowledge(service, "text/plain", "{}"),
                            acknowledge(service, json, "{"),
                            acknowledge(service, json, " ".repeat(20_000)),
                            acknowledge(service, json, "{\"note\":\"'); DROP TABLE incident; --\"}"),
                            acknowledge(service, json, "{\"note\":\"later\"}")))
                    .containsExactly(415, 400, 413, 200, 409);
            assertThat(service.json("api/incidents")
                            .at("/0/acknowledgement/note")
                            .asText())
                    .isEqualTo("'); DROP TABLE incident; --");
            assertThat(service.terminate()).isZero();
            assertThat(service.log()).doesNotContain("warning");
        }
    }

    @Test
    void browsersThatDoNotReadHoldUpNobodyAndAStreamResumes() throws Exception {
        List<Socket> slow = new ArrayList<>();
        try (Daemon service = new Daemon(folder, "serve --port 0 --rate 2000")) {
            while (slow.size() < 20) {
                slow.add(open(
                        service,
                        slow.size() < 10 ? "api/events?after=0" : "assets/cytoscape.min.js",
                        "Host: localhost"));
            }
            service.awaitStatus("incidents", status -> status.get("incidents").asInt() > 20);

            try (Stream<String> lines = HttpClient.newHttpClient()
                    .send(
                            service.request("api/events")
                                    .header("Last-Event-ID", "3")
                                    .build(),
                            HttpResponse.BodyHandlers.ofLines())
                    .body()) {
                assertThat(lines.filter(line -> line.startsWith("id: "))
                                .limit(60)
                                .toList())
                        .isEqualTo(IntStream.range(4, 64)
                                .mapToObj(id -> "id: " + id)
                                .toList());
            }
            while (slow.size() < 60) {
                slow.add(open(service, "api/events", "Host: localhost"));
            }
            Daemon.await(
                    "the limit on streams",
                    () -> HttpClient.newHttpClient()
                                    .sendAsync(
                                            service.request("api/events").build(),
                                            HttpResponse.BodyHandlers.ofInputStream())
                                    .join()
                                    .statusCode()
                            == 503);
            assertThat(service.json("healthz").get("status").asText()).isEqualTo("ok");
            assertThat(service.terminate()).isZero();
        } finally {
            for (Socket socket : slow) {
                socket.close();
            }
        }
    }

    @Test
    void anotherAddressNeedsATokenBeforeAnythingListens() {
        Run.of("serve --port 0 --bind 0.0.0.0").refused("needs a token");
    }

    @Test
    void servesTlsToThoseWithTheToken() throws Exception {
        Path keys = folder.resolve("keys.p12");
        assertThat(new ProcessBuilder(Run.words(
                                Path.of(System.getProperty("java.home"), "bin", "keytool"),
                                "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass password-1 -keystore",
                                keys))
                        .start()
                        .waitFor())
                .isZero();
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(KeyStore.getInstance(keys.toFile(), "password-1".toCharArray()));
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        HttpClient client = HttpClient.newBuilder().sslContext(tls).build();
        Path token = Files.writeString(folder.resolve("token"), TOKEN + "\n");
        Run.of("serve --port 0 --tls", keys, "--tls-password-file", token).refused("cannot be used for TLS");

        try (Daemon service = new Daemon(
                folder,
                "serve --port 0 --token-file",
                token,
                "--tls",
                keys,
                "--tls-password-file",
                Files.writeString(folder.resolve("password"), "password-1"))) {
            BiFunction<String, String, Integer> status = (path, offered) -> client.sendAsync(
                            service.request(path)
                                    .header("Authorization", "Bearer " + offered)
                                    .build(),
                            HttpResponse.BodyHandlers.discarding())
                    .join()
                    .statusCode();
            assertThat(service.url()).startsWith("https:");
            assertThat(Stream.of(
                                    "api/status",
                                    "api/incidents",
                                    "api/events",
                                    "api/state",
                                    "metrics",
                                    "api/incidents/1/evidence.csv")
                            .map(path -> status.apply(path, "wrong")))
                    .containsOnly(401);
            assertThat(List.of(status.apply("api/status", TOKEN), status.apply("healthz", "wrong")))
                    .containsOnly(200);
            assertThat(service.log()).doesNotContain(TOKEN, "password-1");
        }
    }
}
