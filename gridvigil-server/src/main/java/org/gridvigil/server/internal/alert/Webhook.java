package org.gridvigil.server.internal.alert;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.SSLException;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.server.internal.store.StoredEvent;
import org.gridvigil.server.internal.store.StoredNotice;

/**
 * Posts each event as JSON. The path and the query of the address are never shown, because they often hold a secret.
 */
public final class Webhook implements Destination {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final URI address;
    private final Optional<String> token;
    private final boolean simulated;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();

    public Webhook(String address, Optional<String> token, boolean simulated) {
        this.address = parse(address);
        this.token = token;
        this.simulated = simulated;
    }

    private static URI parse(String text) {
        String remedy =
                "the webhook's address cannot be used. Write http://host/path or https://host/path, and give any password as a token.";
        try {
            URI address = new URI(text);
            if (!text.matches("(?i)https?://.*")
                    || address.getHost() == null
                    || address.getUserInfo() != null
                    || address.getPort() > 0xFFFF) {
                throw new BadInputException(remedy);
            }
            return address;
        } catch (URISyntaxException e) {
            throw new BadInputException(remedy);
        }
    }

    @Override
    public String name() {
        return address.getScheme() + "://" + address.getRawAuthority();
    }

    @Override
    public String address() {
        return address.toString();
    }

    @Override
    public void send(StoredEvent event) throws IOException, InterruptedException {
        post(event.json(), event.recorded().toEpochMilli() + "-" + event.id());
    }

    @Override
    public void send(StoredNotice notice) throws IOException, InterruptedException {
        post(
                Text.printable(notice.described().toString()),
                notice.recorded().toEpochMilli() + "-notice-" + notice.id());
    }

    private void post(String json, String idempotencyKey) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(address)
                .timeout(TIMEOUT)
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", idempotencyKey)
                .POST(HttpRequest.BodyPublishers.ofString(
                        simulated ? EventJson.parse(json).put("simulated", true).toString() : json));
        token.ifPresent(secret -> request.header("Authorization", "Bearer " + secret));
        HttpResponse<InputStream> response;
        try {
            // The body of the answer is not read, so an endless one cannot delay later alerts.
            response = client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        } catch (IOException e) {
            throw new IOException(
                    e instanceof SSLException ? "TLS failed; check that Java trusts its certificate" : "no answer", e);
        }
        response.body().close();
        if (response.statusCode() / 100 != 2) {
            throw new IOException("status " + response.statusCode());
        }
    }
}
