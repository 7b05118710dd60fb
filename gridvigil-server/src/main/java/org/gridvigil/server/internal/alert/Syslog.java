package org.gridvigil.server.internal.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.server.internal.store.StoredEvent;
import org.gridvigil.server.internal.store.StoredNotice;
import org.gridvigil.wording.internal.Setting;

/** Sends each event as CEF in an RFC 5424 message, over UDP, or over TCP with a line end after each. */
public final class Syslog implements Destination {
    private static final Pattern ADDRESS_PATTERN =
            Pattern.compile("(?i)(?:(udp|tcp)://)?(\\[[0-9a-f:.]+]|[\\w.-]+)(?::(\\d{1,5}))?/?");
    private static final int DEFAULT_PORT = 514;
    private static final int CONNECT_TIMEOUT_MILLIS = 10_000;

    private final boolean overTcp;
    private final String host;
    private final int port;
    private final CefFormatter formatter;

    public Syslog(String address, boolean simulated) {
        Matcher parts = ADDRESS_PATTERN.matcher(address);
        port = !parts.matches() ? 0 : parts.group(3) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(3));
        if (port < 1 || port > 0xFFFF) {
            throw new BadInputException(Setting.SYSLOG + ": cannot read " + Text.quote(address)
                    + ". Write udp://host:port or tcp://host:port.");
        }
        overTcp = "tcp".equalsIgnoreCase(parts.group(1));
        host = parts.group(2);
        formatter = new CefFormatter(simulated);
    }

    @Override
    public String name() {
        return (overTcp ? "tcp://" : "udp://") + host + ":" + port;
    }

    @Override
    public String address() {
        return name();
    }

    @Override
    public void send(StoredEvent event) throws IOException {
        transmit(formatter.format(event));
    }

    @Override
    public void send(StoredNotice notice) throws IOException {
        transmit(formatter.format(notice));
    }

    /**
     * Syslog does not confirm a message. Over TCP, each event opens a new connection, so that a collector which is down
     * is noticed.
     */
    private void transmit(String line) throws IOException {
        byte[] message = (line + (overTcp ? "\n" : "")).getBytes(UTF_8);
        InetSocketAddress collector = new InetSocketAddress(InetAddress.getByName(host), port);
        if (overTcp) {
            try (Socket socket = new Socket()) {
                socket.connect(collector, CONNECT_TIMEOUT_MILLIS);
                socket.getOutputStream().write(message);
            }
        } else {
            try (DatagramSocket socket = new DatagramSocket()) {
                socket.send(new DatagramPacket(message, message.length, collector));
            }
        }
    }
}
