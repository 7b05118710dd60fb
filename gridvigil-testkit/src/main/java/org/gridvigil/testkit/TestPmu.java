package org.gridvigil.testkit;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;

/** A device on 127.0.0.1 that answers commands, and sends what it is given while its client has asked for data. */
public final class TestPmu implements AutoCloseable {
    private static final int COMMAND_BYTES = 18;

    private final Closeable listener;
    private final String address;
    private final List<Integer> commands = new CopyOnWriteArrayList<>();
    private volatile IntFunction<List<byte[]>> answers;
    private volatile Wire wire = bytes -> {};
    private volatile Closeable connection = () -> {};
    private volatile boolean streaming;

    @FunctionalInterface
    private interface Wire {
        void write(byte[] bytes) throws IOException;
    }

    /** {@code answers} gives the frames that answer each command code. */
    public TestPmu(boolean overTcp, int idCode, IntFunction<List<byte[]>> answers) throws IOException {
        this.answers = answers;
        InetAddress loopback = InetAddress.getLoopbackAddress();
        Runnable serving;
        if (overTcp) {
            ServerSocket server = new ServerSocket(0, 1, loopback);
            listener = server;
            address = "tcp://127.0.0.1:" + server.getLocalPort() + "/" + idCode;
            serving = () -> serve(server);
        } else {
            DatagramSocket socket = new DatagramSocket(0, loopback);
            listener = socket;
            address = "udp://127.0.0.1:" + socket.getLocalPort() + "/" + idCode;
            serving = () -> serve(socket);
        }
        Thread thread = new Thread(serving, "test-pmu");
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns the answers of a device that knows every frame. */
    public static IntFunction<List<byte[]>> answersOf(PmuFrames frames) {
        return command -> command == 3
                ? List.of(frames.header("A test PMU"))
                : command == 6
                        ? frames.fragments(2)
                        : command > 3 ? List.of(frames.configuration(command - 3)) : List.of();
    }

    private void serve(ServerSocket server) {
        while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
                socket.setTcpNoDelay(true);
                connection = socket;
                wire = socket.getOutputStream()::write;
                DataInputStream in = new DataInputStream(socket.getInputStream());
                for (byte[] command = new byte[COMMAND_BYTES]; true; ) {
                    in.readFully(command);
                    obey(command);
                }
            } catch (IOException e) {
                streaming = false;
            }
        }
    }

    private void serve(DatagramSocket socket) {
        while (!socket.isClosed()) {
            try {
                DatagramPacket packet = new DatagramPacket(new byte[COMMAND_BYTES], COMMAND_BYTES);
                socket.receive(packet);
                wire = bytes -> socket.send(new DatagramPacket(bytes, bytes.length, packet.getSocketAddress()));
                obey(packet.getData());
            } catch (IOException e) {
                streaming = false;
            }
        }
    }

    private synchronized void obey(byte[] frame) throws IOException {
        if (Arrays.equals(frame, PmuFrames.sign(frame.clone()))) {
            int command = frame[15];
            commands.add(command);
            streaming = command == 2 || (streaming && command != 1);
            for (byte[] answer : answers.apply(command)) {
                wire.write(answer);
            }
        }
    }

    /** Returns the address as {@code --source} takes it. */
    public String address() {
        return address;
    }

    /** Returns the codes of the commands so far. */
    public List<Integer> commands() {
        return List.copyOf(commands);
    }

    public boolean isStreaming() {
        return streaming;
    }

    public void answerWith(IntFunction<List<byte[]>> newAnswers) {
        answers = newAnswers;
    }

    /** Sends any bytes, and returns whether a client had asked for data. */
    public synchronized boolean send(byte[] bytes) {
        try {
            if (streaming) {
                wire.write(bytes);
            }
        } catch (IOException e) {
            streaming = false;
        }
        return streaming;
    }

    /** Drops the TCP connection. The next one is accepted. */
    public void cut() throws IOException {
        streaming = false;
        connection.close();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
    }
}
