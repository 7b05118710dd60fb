package org.gridvigil.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.testkit.Await;

/** Sends requests with headers that Java's HTTP client does not allow, such as a Host of the test's choice. */
final class RawHttp {
    private RawHttp() {}

    /** Sends a GET to the service. The socket's buffer is small, so an answer that is not read soon blocks its writer. */
    static Socket get(TestService service, String path, String headers) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(1024);
        socket.setSoTimeout((int) Await.TIMEOUT.toMillis());
        socket.connect(
                new InetSocketAddress("127.0.0.1", URI.create(service.url()).getPort()));
        socket.getOutputStream().write(("GET /" + path + " HTTP/1.1\r\n" + headers + "\r\n\r\n").getBytes(UTF_8));
        return socket;
    }

    /** Reads the status from a first line such as {@code HTTP/1.1 200 OK}, and nothing more. */
    static int readStatus(Socket socket) throws IOException {
        return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }
}
