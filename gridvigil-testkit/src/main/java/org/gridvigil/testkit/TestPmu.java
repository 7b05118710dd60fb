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

/**
 * An IEEE C37.118 device on 127.0.0.1. It answers commands, and once its client has asked for data, it sends whatever
 * the test gives it.
 */
public final class TestPmu implements AutoCloseable {
    // The command codes of IEEE C37.118.
    public static final int STOP = 1;
    public static final int START = 2;
    public static final int SEND_HEADER = 3;
    public static final int SEND_CFG1 = 4;
    public static final int SEND_CFG2 = 5;
    public static final int SEND_CFG3 = 6;

    private static final int COMMAND_BYTES = 18;

    private final Closeable listener;
    private final String address;
    private final List<Integer> commands = new CopyOnWriteArrayList<>();
    private volatile IntFunction<List<byte[]>> answers;
    private volatile Output output = bytes -> {};
    private volatile Closeable connection = () -> {};
    private volatile boolean streaming;

    @FunctionalInterface
    private interface Output {
        void write(byte[] bytes) throws IOException;
    }

    /** {@code answers} gives the frames that answer each command code. */
    public TestPmu(boolean overTcp, int idCode, IntFunction<List<byte[]>> answers) throws IOException {
        this.answers = answers;
        InetAddress loopback = InetAddress.getLoopbackAddress();
        Runnable task;
        if (overTcp) {
            ServerSocket server = new ServerSocket(0, 1, loopback);
            listener = server;
            address = "tcp://127.0.0.1:" + server.getLocalPort() + "/" + idCode;
            task = () -> serve(server);
        } else {
            DatagramSocket socket = new DatagramSocket(0, loopback);
            listener = socket;
            address = "udp://127.0.0.1:" + socket.getLocalPort() + "/" + idCode;
            task = () -> serve(socket);
        }
        Thread thread = new Thread(task, "test-pmu");
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns the answers of a device that has a header frame and all three configuration frames. */
    public static IntFunction<List<byte[]>> answersOf(PmuFrames frames) {
        return command -> command == SEND_HEADER
                ? List.of(frames.header("A test PMU"))
                : command == SEND_CFG3
                        ? frames.fragments(2)
                        : command >= SEND_CFG1 ? List.of(frames.configuration(1 + command - SEND_CFG1)) : List.of();
    }

    private void serve(ServerSocket server) {
        while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
                socket.setTcpNoDelay(true);
                connection = socket;
                output = socket.getOutputStream()::write;
                DataInputStream in = new DataInputStream(socket.getInputStream());
                for (byte[] command = new byte[COMMAND_BYTES]; true; ) {
                    in.readFully(command);
                    handleCommand(command);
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
                output = bytes -> socket.send(new DatagramPacket(bytes, bytes.length, packet.getSocketAddress()));
                handleCommand(packet.getData());
            } catch (IOException e) {
                streaming = false;
            }
        }
    }

    private synchronized void handleCommand(byte[] frame) throws IOException {
        if (Arrays.equals(frame, PmuFrames.setChecksum(frame.clone()))) {
            int command = frame[15];
            commands.add(command);
            streaming = command == START || (streaming && command != STOP);
            for (byte[] answer : answers.apply(command)) {
                output.write(answer);
            }
        }
    }

    /** Returns the address as {@code --source} takes it. */
    public String address() {
        return address;
    }

    /** Returns the codes of the commands that it has received, in order. */
    public List<Integer> commands() {
        return List.copyOf(commands);
    }

    public boolean isStreaming() {
        return streaming;
    }

    public void answerWith(IntFunction<List<byte[]>> newAnswers) {
        answers = newAnswers;
    }

    /** Sends any bytes if a client has asked for data, and returns whether it sent them. */
    public synchronized boolean send(byte[] bytes) {
        try {
            if (streaming) {
                output.write(bytes);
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
