package org.gridvigil.server.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.testkit.TestCertificate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who may call the service: the checks of the host, the origin and the token, and TLS. */
class RequestGuardsTest {
    private static final String TOKEN = "0123456789abcdef-test";

    @TempDir
    Path folder;

    private static TestService start(TestService.Builder settings) {
        return settings.pauseAfterRows(1).start(TestSource.simulation("fdi"));
    }

    private static int statusWith(TestService service, String headers) throws IOException {
        try (Socket socket = RawHttp.get(service, "api/status", headers)) {
            return RawHttp.readStatus(socket);
        }
    }

    private static Endpoint endpoint(InetAddress address, int port, Optional<String> token) {
        return new Endpoint(address, port, token, Set.of(), Optional.empty());
    }

    @Test
    void foreignHostsAndOriginsAndOversizedHeadersAreRefused() throws IOException {
        try (TestService service = start(TestService.in(folder).hostName("Grid.example"))) {
            assertThat(List.of(
                            statusWith(service, "Host: localhost"),
                            statusWith(service, "Host: grid.example:443\r\nOrigin: https://grid.example:443"),
                            statusWith(service, "Host: other.example"),
                            statusWith(service, "Host: localhost.other.example"),
                            statusWith(service, "Host: localhost\r\nOrigin: http://other.example"),
                            statusWith(service, "Host: localhost\r\nOrigin: null"),
                            statusWith(service, "Host: localhost\r\nX: " + "x".repeat(10_000))))
                    .containsExactly(200, 200, 403, 403, 403, 403, 431);
            assertThat(service.send(service.request("")).headers().firstValue("Content-Security-Policy"))
                    .get()
                    .asString()
                    .contains("default-src 'none'");
        }
    }

    @Test
    void everyDescribedRouteThatHasDataNeedsTheToken() {
        try (TestService service = start(TestService.in(folder).token(TOKEN))) {
            List<String> open = new ArrayList<>();
            service.json("api/openapi.json").get("paths").forEachEntry((path, methods) -> {
                HttpRequest.Builder request = service.request(path.substring(1).replace("{id}", "1"))
                        .header("Authorization", "Bearer wrong")
                        .method(methods.has("get") ? "GET" : "POST", HttpRequest.BodyPublishers.noBody());
                if (service.send(request).statusCode() != 401) {
                    open.add(path);
                }
            });
            assertThat(open).contains("/healthz").isSubsetOf("/healthz", "/api/openapi.json");
            assertThat(service.statusCode("api/status")).isEqualTo(401);
        }
    }

    @Test
    void theTokenGivesACookieThatStandsInForIt() {
        try (TestService service = start(TestService.in(folder).token(TOKEN))) {
            String header = service.send(service.request("api/session")
                            .header("Authorization", "Bearer " + TOKEN)
                            .POST(HttpRequest.BodyPublishers.noBody()))
                    .headers()
                    .firstValue("Set-Cookie")
                    .orElseThrow();
            String cookie = header.substring(0, header.indexOf(';'));

            assertThat(header).contains("HttpOnly", "SameSite=Strict").doesNotContain(TOKEN);
            assertThat(Stream.of(cookie, cookie + "0")
                            .map(offered -> service.send(
                                            service.request("api/status").header("Cookie", offered))
                                    .statusCode()))
                    .containsExactly(200, 401);
        }
    }

    @Test
    void servesTlsToThoseWithTheToken() throws Exception {
        TestCertificate certificate = TestCertificate.create(folder);
        assertThatThrownBy(() -> Endpoint.tls(certificate.file(), "wrong"))
                .hasMessageContaining("cannot be used for TLS");
        HttpClient client = certificate.client();

        try (TestService service = start(
                TestService.in(folder).token(TOKEN).tls(Endpoint.tls(certificate.file(), TestCertificate.PASSWORD)))) {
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
        }
    }

    /** An endpoint only describes an address, so nothing listens here. */
    @Test
    void anAddressBeyondLoopbackNeedsATokenAndATokenMustBeLong() throws IOException {
        InetAddress wildcard = InetAddress.getByAddress(new byte[4]);

        assertThatThrownBy(() -> endpoint(wildcard, 0, Optional.empty())).hasMessageContaining("needs a token");
        assertThatThrownBy(() -> endpoint(wildcard, 0, Optional.of("x".repeat(15))))
                .hasMessageContaining("at least 16");
        assertThat(endpoint(wildcard, 0, Optional.of(TOKEN)).toString()).doesNotContain(TOKEN);
    }

    @Test
    void aPortThatIsInUseIsAClearError() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Endpoint endpoint = endpoint(taken.getInetAddress(), taken.getLocalPort(), Optional.empty());

            assertThatThrownBy(() -> new WebServer(endpoint, Optional::empty, new Metrics(), warning -> {}))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("cannot listen on 127.0.0.1:" + taken.getLocalPort());
        }
    }

    @Test
    void theHealthCheckFailsWithTheProblem() throws Exception {
        Endpoint endpoint = endpoint(InetAddress.getLoopbackAddress(), 0, Optional.empty());
        try (WebServer server = new WebServer(endpoint, () -> Optional.of("stuck"), new Metrics(), warning -> {})) {
            HttpResponse<String> answer = HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(URI.create(server.url() + "healthz"))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());

            assertThat(answer.statusCode()).isEqualTo(503);
            assertThat(answer.body()).isEqualTo("{\"status\":\"stuck\"}");
        }
    }
}
