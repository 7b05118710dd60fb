package org.gridvigil.server.internal.http;

import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.server.internal.Secrets;
import org.gridvigil.wording.internal.Setting;

/** Checks Host, Origin and the token of every request, and sets the headers that confine a page. */
final class RequestFilter {
    static final String SESSION = "/api/session";

    private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:.]+]|[^:\\[\\]]+)(?::\\d+)?");

    /** A page from elsewhere can point a name of its own at this machine, but cannot make an address its own. */
    private static final Pattern ADDRESS = Pattern.compile("\\[.*]|\\d{1,3}(?:\\.\\d{1,3}){3}");

    private static final Pattern LOOPBACK = Pattern.compile("localhost|\\[::1]|127(?:\\.\\d{1,3}){3}");
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final Endpoint endpoint;

    /** What a browser holds in place of the token. It ends with this process. */
    private final String session = UUID.randomUUID().toString();

    RequestFilter(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    void check(Context request) {
        request.header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "same-origin")
                .header("Cache-Control", "no-store");
        String host = Objects.requireNonNullElse(request.header("Host"), "").toLowerCase(Locale.ROOT);
        if (!isOurs(host)) {
            throw new HttpResponseException(
                    403, "this service is not known by that host name. Start it with " + Setting.HOST_NAMES + ".");
        }
        String origin = request.header("Origin");
        if (origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host)) {
            throw new HttpResponseException(403, "requests from pages of another origin are refused.");
        }
    }

    private boolean isOurs(String hostAndPort) {
        Matcher parts = HOST.matcher(hostAndPort);
        return parts.matches()
                && (endpoint.hostNames().contains(parts.group(1))
                        || LOOPBACK.matcher(parts.group(1)).matches()
                        || (!endpoint.address().isLoopbackAddress()
                                && ADDRESS.matcher(parts.group(1)).matches()));
    }

    /** Returns a handler that only those with the token reach. */
    Handler guard(Handler handler) {
        return request -> {
            String[] offered = Objects.requireNonNullElse(request.header("Authorization"), "")
                    .split(" +", 2);
            boolean admitted = endpoint.token()
                    .map(token -> (offered.length == 2
                                    && offered[0].equalsIgnoreCase("Bearer")
                                    && Secrets.match(token, offered[1]))
                            || Secrets.match(session, Objects.requireNonNullElse(request.cookie(cookie(request)), "")))
                    .orElse(true);
            if (!admitted) {
                request.header("WWW-Authenticate", "Bearer");
                throw new HttpResponseException(
                        401, "the token is missing or wrong. Send it as Authorization: Bearer <token>.");
            }
            handler.handle(request);
        };
    }

    /** Gives a cookie, since a browser cannot put a header on an event stream or a download. */
    void openSession(Context request) {
        request.status(204)
                .header(
                        "Set-Cookie",
                        cookie(request) + "=" + session + "; Path=/; HttpOnly; SameSite=Strict"
                                + (endpoint.tls().isPresent() ? "; Secure" : ""));
    }

    /** Browsers share cookies among a host's ports. */
    private static String cookie(Context request) {
        return "gridvigil-" + request.req().getLocalPort();
    }
}
