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

/** An HTTP server with bounded requests and connections. It always has {@code /healthz} and {@code /metrics}. */
public final class WebServer implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 256;
    private static final int MAX_THREADS = 100;
    private static final int LONGEST_BODY = 16_384;
    private static final long IDLE_MILLIS = 20_000;

    private final Javalin server;
    private final Endpoint endpoint;

    /** What is wrong, or nothing. */
    @FunctionalInterface
    public interface Health {
        Optional<String> trouble();
    }

    /** Starts a server that has nothing else. */
    public WebServer(Endpoint endpoint, Health health, Metrics metrics, Consumer<String> warnings) {
        this(endpoint, health, metrics, warnings, (routes, gate) -> {});
    }

    WebServer(
            Endpoint endpoint,
            Health health,
            Metrics metrics,
            Consumer<String> warnings,
            BiConsumer<RoutesConfig, RequestFilter> more) {
        this.endpoint = endpoint;
        RequestFilter gate = new RequestFilter(endpoint);
        server = Javalin.create(config -> {
            listen(config, endpoint);
            RoutesConfig routes = config.routes;
            routes.before(gate::check);
            routes.get("/healthz", request -> {
                Optional<String> trouble = health.trouble();
                json(
                        request.status(trouble.isEmpty() ? 200 : 503),
                        EventJson.object().put("status", trouble.orElse("ok")));
            });
            routes.get(
                    "/metrics",
                    gate.guard(request -> request.contentType("text/plain; version=0.0.4; charset=utf-8")
                            .result(metrics.scrape())));
            more.accept(routes, gate);
            routes.exception(
                    HttpResponseException.class,
                    (fault, request) -> fail(request, fault.getStatus(), String.valueOf(fault.getMessage())));
            routes.exception(BadInputException.class, (fault, request) -> {
                warnings.accept(String.valueOf(fault.getMessage()));
                fail(request, 503, String.valueOf(fault.getMessage()));
            });
            routes.exception(Exception.class, (fault, request) -> {
                if (!(fault instanceof IOException
                        || fault instanceof UncheckedIOException
                        || fault instanceof InterruptedException)) {
                    warnings.accept("a request failed, which is a bug in GridVigil: " + fault + " at "
                            + Stream.of(fault.getStackTrace()).limit(3).toList());
                }
                fail(request, 500, "the request failed.");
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

    private static void listen(JavalinConfig config, Endpoint endpoint) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.maxRequestSize = LONGEST_BODY;
        config.http.prefer405over404 = true;
        config.http.compressionStrategy = CompressionStrategy.NONE;
        QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, 4);
        threads.setStopTimeout(1000);
        config.jetty.threadPool = threads;
        config.jetty.addConnector((jetty, http) -> {
            SslContextFactory.Server tls = new SslContextFactory.Server();
            endpoint.tls().ifPresent(tls::setSslContext);
            // The gate checks the host's name, and the client checks the certificate's.
            http.addCustomizer(new SecureRequestCustomizer(false));
            ServerConnector connector = new ServerConnector(
                    jetty, endpoint.tls().isPresent() ? tls : null, new HttpConnectionFactory(http));
            connector.setHost(endpoint.address().getHostAddress());
            connector.setPort(endpoint.port());
            connector.setIdleTimeout(IDLE_MILLIS);
            NetworkConnectionLimit limit = new NetworkConnectionLimit(MAX_CONNECTIONS, connector);
            limit.setEndPointIdleTimeout(IDLE_MILLIS / 4);
            jetty.addBean(limit);
            return connector;
        });
    }

    /** Returns a request's body, whether or not it states its length. */
    static String body(Context request) throws IOException {
        byte[] bytes = request.req().getInputStream().readNBytes(LONGEST_BODY + 1);
        if (bytes.length > LONGEST_BODY) {
            throw new HttpResponseException(413, "a request may have up to " + LONGEST_BODY + " bytes.");
        }
        return new String(bytes, UTF_8);
    }

    static void json(Context request, JsonNode json) {
        request.contentType("application/json").result(json.toString().getBytes(UTF_8));
    }

    private static void fail(Context request, int status, String message) {
        if (!request.res().isCommitted()) {
            json(request.status(status), EventJson.object().put("error", message));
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
