package org.gridvigil.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A webhook on 127.0.0.1 that records what it receives, and answers with the status that the test sets. */
public final class TestWebhook implements AutoCloseable {
    /** The path of its address, which the service must never show. */
    public static final String SECRET_PATH = "/secret-path";

    private final HttpServer server;
    private final List<Request> requests = new CopyOnWriteArrayList<>();
    private volatile int status = 200;

    /** One request, and the status with which it was answered. */
    public record Request(Headers headers, String body, int status) {}

    public TestWebhook() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext(SECRET_PATH, exchange -> {
            Request request = new Request(
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                    status);
            requests.add(request);
            exchange.sendResponseHeaders(request.status(), -1);
            exchange.close();
        });
        server.start();
    }

    public String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + SECRET_PATH;
    }

    public void answerWith(int newStatus) {
        status = newStatus;
    }

    public List<Request> requests() {
        return List.copyOf(requests);
    }

    /** Returns the bodies of the requests that were answered with status 200. */
    public List<String> accepted() {
        return requests.stream()
                .filter(request -> request.status() == 200)
                .map(Request::body)
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
