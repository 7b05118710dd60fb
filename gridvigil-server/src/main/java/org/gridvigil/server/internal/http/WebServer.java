package org.gridvigil.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.wording.internal.Setting;

/**
 * An HTTP server that limits the size of requests and the number of connections. It always has {@code /healthz} and
 * {@code /metrics}.
 */
public final class WebServer implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 256;
    private static final int MAX_THREADS = 100;
    private static final int MAX_BODY_BYTES = 16_384;
    private static final long IDLE_TIMEOUT_MILLIS = 20_000;

    private final Javalin server;
    private final Endpoint endpoint;

    /** The check behind {@code /healthz}. It returns what is wrong, or nothing if all is well. */
    @FunctionalInterface
    public interface Health {
        Optional<String> problem();
    }

    /** Starts a server with only those two routes, as a fleet's worker needs. */
    public WebServer(Endpoint endpoint, Health health, Metrics metrics, Consumer<String> warnings) {
        this(endpoint, health, metrics, warnings, (routes, filter) -> {});
    }

    WebServer(
            Endpoint endpoint,
            Health health,
            Metrics metrics,
            Consumer<String> warnings,
            BiConsumer<RoutesConfig, RequestFilter> moreRoutes) {
        this.endpoint = endpoint;
        RequestFilter filter = new RequestFilter(endpoint);
        server = Javalin.create(config -> {
            configure(config, endpoint);
            RoutesConfig routes = config.routes;
            routes.before(filter::check);
            routes.get("/healthz", request -> {
                Optional<String> problem = health.problem();
                sendJson(
                        request.status(problem.isEmpty() ? 200 : 503),
                        EventJson.object().put("status", problem.orElse("ok")));
            });
            routes.get(
                    "/metrics",
                    filter.requireToken(request -> request.contentType("text/plain; version=0.0.4; charset=utf-8")
                            .result(metrics.scrape())));
            moreRoutes.accept(routes, filter);
            routes.exception(
                    HttpResponseException.class,
                    (error, request) -> sendError(request, error.getStatus(), String.valueOf(error.getMessage())));
            routes.exception(BadInputException.class, (error, request) -> {
                warnings.accept(String.valueOf(error.getMessage()));
                sendError(request, 503, String.valueOf(error.getMessage()));
            });
            routes.exception(Exception.class, (error, request) -> {
                if (!(error instanceof IOException
                        || error instanceof UncheckedIOException
                        || error instanceof InterruptedException)) {
                    warnings.accept("a request failed, which is a bug in GridVigil: " + error + " at "
                            + Stream.of(error.getStackTrace()).limit(3).toList());
                }
                sendError(request, 500, "the request failed.");
            });
        });
        try {
            server.start();
        } catch (JavalinException e) {
            server.stop();
            throw new BadInputException(
                    "cannot listen on " + endpoint
                            + ": the port is in use or reserved, or the address is not this machine's. Give another "
                            + Setting.PORT + " or " + Setting.BIND_ADDRESS + ".",
                    e);
        }
    }

    private static void configure(JavalinConfig config, Endpoint endpoint) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.maxRequestSize = MAX_BODY_BYTES;
        config.http.prefer405over404 = true;
        config.http.compressionStrategy = CompressionStrategy.NONE;
        QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, 4);
        threads.setStopTimeout(1000);
        config.jetty.threadPool = threads;
        config.jetty.addConnector((jetty, http) -> {
            SslContextFactory.Server tls = new SslContextFactory.Server();
            endpoint.tls().ifPresent(tls::setSslContext);
            // Jetty's own check of the host name is off: RequestFilter checks the Host header, and the client checks
            // the certificate.
            http.addCustomizer(new SecureRequestCustomizer(false));
            ServerConnector connector = new ServerConnector(
                    jetty, endpoint.tls().isPresent() ? tls : null, new HttpConnectionFactory(http));
            connector.setHost(endpoint.address().getHostAddress());
            connector.setPort(endpoint.port());
            connector.setIdleTimeout(IDLE_TIMEOUT_MILLIS);
            NetworkConnectionLimit limit = new NetworkConnectionLimit(MAX_CONNECTIONS, connector);
            limit.setEndPointIdleTimeout(IDLE_TIMEOUT_MILLIS / 4);
            jetty.addBean(limit);
            return connector;
        });
    }

    /** Reads a request's body, and refuses one that is too long, whether or not the request states its length. */
    static String readBody(Context request) throws IOException {
        byte[] bytes = request.req().getInputStream().readNBytes(MAX_BODY_BYTES + 1);
        if (bytes.length > MAX_BODY_BYTES) {
            throw new HttpResponseException(413, "a request may have up to " + MAX_BODY_BYTES + " bytes.");
        }
        return new String(bytes, UTF_8);
    }

    static void sendJson(Context request, JsonNode json) {
        request.contentType("application/json").result(json.toString().getBytes(UTF_8));
    }

    private static void sendError(Context request, int status, String message) {
        if (!request.res().isCommitted()) {
            sendJson(request.status(status), EventJson.object().put("error", message));
        }
    }

    /** Returns the address for a browser on this machine. */
    public String url() {
        String host = endpoint.address().isAnyLocalAddress()
                ? "localhost"
                : endpoint.address().getHostAddress();
        return (endpoint.tls().isPresent() ? "https://" : "http://") + (host.contains(":") ? "[" + host + "]" : host)
                + ":" + server.port() + "/";
    }

    @Override
    public void close() {
        server.stop();
    }
}
