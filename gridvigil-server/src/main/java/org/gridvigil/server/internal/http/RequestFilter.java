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

/** Checks the Host and Origin headers and the token of a request, and sets the security headers of the answer. */
final class RequestFilter {
    static final String SESSION_PATH = "/api/session";

    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[[0-9a-f:.]+]|[^:\\[\\]]+)(?::\\d+)?");

    /**
     * An IP address is safe as a host. A foreign web page can point its own name at this machine (DNS rebinding), but
     * it cannot do that with an address.
     */
    private static final Pattern IP_ADDRESS = Pattern.compile("\\[.*]|\\d{1,3}(?:\\.\\d{1,3}){3}");

    private static final Pattern LOOPBACK = Pattern.compile("localhost|\\[::1]|127(?:\\.\\d{1,3}){3}");
    private static final String CONTENT_SECURITY_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final Endpoint endpoint;

    /** The value of the cookie that a browser sends in place of the token. It is valid until the service stops. */
    private final String sessionId = UUID.randomUUID().toString();

    RequestFilter(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    void check(Context request) {
        request.header("Content-Security-Policy", CONTENT_SECURITY_POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "same-origin")
                .header("Cache-Control", "no-store");
        String host = Objects.requireNonNullElse(request.header("Host"), "").toLowerCase(Locale.ROOT);
        if (!isAllowedHost(host)) {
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

    private boolean isAllowedHost(String hostAndPort) {
        Matcher parts = HOST_AND_PORT.matcher(hostAndPort);
        return parts.matches()
                && (endpoint.hostNames().contains(parts.group(1))
                        || LOOPBACK.matcher(parts.group(1)).matches()
                        || (!endpoint.address().isLoopbackAddress()
                                && IP_ADDRESS.matcher(parts.group(1)).matches()));
    }

    /** Wraps a handler so that it runs only for a request with the token or the session cookie, if a token is set. */
    Handler requireToken(Handler handler) {
        return request -> {
            String[] offered = Objects.requireNonNullElse(request.header("Authorization"), "")
                    .split(" +", 2);
            boolean authorized = endpoint.token()
                    .map(token -> (offered.length == 2
                                    && offered[0].equalsIgnoreCase("Bearer")
                                    && Secrets.matches(token, offered[1]))
                            || Secrets.matches(
                                    sessionId, Objects.requireNonNullElse(request.cookie(cookieName(request)), "")))
                    .orElse(true);
            if (!authorized) {
                request.header("WWW-Authenticate", "Bearer");
                throw new HttpResponseException(
                        401, "the token is missing or wrong. Send it as Authorization: Bearer <token>.");
            }
            handler.handle(request);
        };
    }

    /** Sets the session cookie. A browser cannot add an Authorization header to an event stream or a download. */
    void openSession(Context request) {
        request.status(204)
                .header(
                        "Set-Cookie",
                        cookieName(request) + "=" + sessionId + "; Path=/; HttpOnly; SameSite=Strict"
                                + (endpoint.tls().isPresent() ? "; Secure" : ""));
    }

    /** Browsers share cookies among the ports of a host, so the name has the port to keep two services apart. */
    private static String cookieName(Context request) {
        return "gridvigil-" + request.req().getLocalPort();
    }
}
