package org.gridvigil.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.PmuFrames;
import org.gridvigil.testkit.TestPmu;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service against devices on real sockets. */
class LiveSourcesTest {
    /** The same size of frame in another notation: by the old configuration, it would be an attack. */
    private static final PmuFrames RECTANGULAR = new PmuFrames(
            1, 1, PmuFrames.ALL_FLOAT - PmuFrames.POLAR, 50, List.of(new PmuFrames.Unit("North", 1, List.of("V"))));

    @TempDir
    Path folder;

    /** Also raises the flag of a changed configuration. */
    private static byte[] asRectangular(byte[] frame) {
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        return PmuFrames.sign(bytes.putShort(14, (short) 0x0400)
                .putFloat(20, bytes.getFloat(16) * bytes.getFloat(20))
                .array());
    }

    private Daemon serve(Bench bench, Object... more) throws IOException {
        Daemon service = new Daemon(folder, "serve --port 0 --data", folder.resolve("data"), bench.options(), more);
        service.awaitStatus("steps", status -> status.get("steps").asInt() > 30);
        return service;
    }

    private static JsonNode source(JsonNode status, int index) {
        return status.get("sources").get(index);
    }

    private static JsonNode awaitOpen(Daemon service, int open) {
        service.awaitStatus(open + " open", status -> status.get("open").asInt() == open);
        JsonNode incidents = service.json("api/incidents");
        return incidents.get(incidents.size() - 1);
    }

    @Test
    void survivesGarbageACutLinkAStallAndWildTimes() throws IOException {
        try (Bench bench = new Bench(folder);
                Daemon service = serve(bench)) {
            assertThat(bench.device(0).commands()).containsExactly(5, 2, 3);
            assertThat(bench.device(1).commands()).containsExactly(6, 2, 3);
            SplittableRandom random = new SplittableRandom(2);
            bench.spoil(0, frame -> {
                byte[] noise = new byte[100];
                random.nextBytes(noise);
                return ByteBuffer.allocate(104 + 2 * frame.length)
                        .putInt(0xAA01FFF0)
                        .put(noise)
                        .put(frame)
                        .put(frame)
                        .array();
            });
            JsonNode noisy = service.awaitStatus(
                    "garbage", status -> source(status, 0).get("garbage").asInt() > 5000);
            assertThat(source(noisy, 0).get("repeated").asInt()).isGreaterThan(40);
            assertThat(noisy.get("incidents").asInt()).isZero();
            bench.spoil(0, frame -> frame);

            bench.device(0).answerWith(command -> List.of());
            bench.device(0).cut();
            JsonNode loss = awaitOpen(service, 1);
            assertThat(loss.get("kind").asText()).isEqualTo("data-loss");
            assertThat(loss.findValuesAsText("id")).containsExactly("North.V.mag", "North.V.ang");
            assertThat(source(service.json("api/status"), 0).get("state").asText())
                    .isEqualTo("down");
            // A device that knows only CFG-3 is asked for that in the end.
            PmuFrames north = PmuFrames.single(1, "North", 50, List.of("V"));
            bench.device(0).answerWith(command -> command == 6 ? north.fragments(1) : List.of());
            awaitOpen(service, 0);

            for (int device : new int[] {1, 2}) {
                bench.spoil(device, frame -> new byte[0]);
            }
            service.awaitStatus(
                    "stalls",
                    status -> source(status, 1).get("reconnects").asInt()
                                    * source(status, 2).get("reconnects").asInt()
                            > 0);
            assertThat(awaitOpen(service, 1).get("meters")).hasSize(4);
            bench.spoil(1, frame -> frame);
            bench.spoil(
                    2,
                    frame -> PmuFrames.sign(
                            ByteBuffer.wrap(frame).putInt(6, 2_000_000_000).array()));
            JsonNode wild = service.awaitStatus(
                    "wild times", status -> source(status, 2).get("wild").asInt() > 150);
            assertThat(source(wild, 2).get("state").asText()).isEqualTo("degraded");
            assertThat(source(wild, 0).get("wild").asInt()).isZero();
            assertThat(wild.get("time").asText()).startsWith("2023-11-14");
            bench.spoil(2, frame -> frame);
            awaitOpen(service, 0);

            assertThat(service.json("api/incidents").findValuesAsText("kind")).containsOnly("data-loss");
            assertThat(service.terminate()).isZero();
            Daemon.await("the order to stop", () -> !bench.device(2).isStreaming());
        }
    }

    @Test
    void asksAgainWhenTheConfigurationChangesAndTakesInvalidReadingsAsMissing() throws IOException {
        try (Bench bench = new Bench(folder);
                Daemon service = serve(bench)) {
            bench.device(0).answerWith(TestPmu.answersOf(RECTANGULAR));
            bench.spoil(0, LiveSourcesTest::asRectangular);
            int frames = source(service.json("api/status"), 0).get("frames").asInt();
            JsonNode changed = service.awaitStatus(
                    "frames", status -> source(status, 0).get("frames").asInt() > frames + 60);
            assertThat(bench.device(0).commands()).containsExactly(5, 2, 3, 5);
            assertThat(changed.get("incidents").asInt()).isZero();

            bench.spoil(
                    1,
                    frame -> PmuFrames.sign(ByteBuffer.wrap(frame)
                            .putShort(14, (short) 0x2000)
                            .putFloat(16, 1)
                            .array()));
            assertThat(awaitOpen(service, 1).get("kind").asText()).isEqualTo("data-loss");
        }
    }

    @Test
    void anOpenIncidentAndItsAlertsOutliveAKillAndADeadWebhook() throws Exception {
        InetAddress loopback = InetAddress.getByName("127.0.0.1");
        AtomicInteger answer = new AtomicInteger(500);
        List<String> taken = new CopyOnWriteArrayList<>();
        HttpServer webhook = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
        webhook.createContext("/secret-path", exchange -> {
            int status = answer.get();
            if (status == 200) {
                taken.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            }
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        webhook.start();
        try (Bench bench = new Bench(folder);
                DatagramSocket siem = new DatagramSocket(0, loopback)) {
            Path file = folder.resolve("options");
            TextFiles.write(
                    file,
                    "# Alerts\n--webhook http://127.0.0.1:%d/secret-path\n--syslog udp://127.0.0.1:%d\n"
                            .formatted(webhook.getAddress().getPort(), siem.getLocalPort()));
            try (Daemon service = serve(bench, Path.of("@" + file))) {
                bench.shift(2000);
                assertThat(awaitOpen(service, 1).findValuesAsText("id"))
                        .containsExactly(Bench.STATIONS.get(1) + ".V.mag");
                JsonNode failing = service.awaitStatus(
                        "failure",
                        status -> status.at("/alerts/0/trouble").asText().equals("status 500"));
                assertThat(failing + service.log() + service.text("metrics")).doesNotContain("secret-path");
                assertThat(service.text("api/incidents/1/evidence.csv")).contains(",'=South.V.mag [V-ln],");
            }
            DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
            siem.setSoTimeout(60_000);
            siem.receive(packet);
            assertThat(new String(packet.getData(), 0, packet.getLength(), UTF_8))
                    .startsWith("<130>1 ")
                    .contains("|attack:alarm|False data on 1 meter|9|", " cs1=<img src\\=x>|a\\=b.V.mag ");

            answer.set(200);
            try (Daemon service = serve(bench, Path.of("@" + file))) {
                bench.shift(0);
                awaitOpen(service, 0);
                service.awaitStatus(
                        "delivery", status -> status.at("/alerts/0/backlog").asInt() == 0);
                assertThat(service.json("api/incidents")).hasSize(1);
                assertThat(taken.stream().map(Run::parse))
                        .hasSizeGreaterThan(1)
                        .containsExactlyElementsOf(
                                service.json("api/incidents/1").get("events"));
            }
        } finally {
            webhook.stop(0);
        }
    }

    @Test
    void devicesThatShareAPortAreSilentAtFirstAndNeverReadByAnOldConfiguration() throws IOException {
        int port;
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        List<PmuFrames> frames = IntStream.range(0, 3)
                .mapToObj(index -> PmuFrames.single(index + 1, Bench.STATIONS.get(index), 50, List.of("V")))
                .toList();
        try (Bench bench = new Bench(folder);
                DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                Daemon service = new Daemon(
                        folder,
                        "serve --port 0 --wait 400 --data",
                        folder.resolve("data"),
                        bench.grid(),
                        IntStream.rangeClosed(1, 3)
                                .mapToObj(id -> "--source udp://127.0.0.1:" + port + "/" + id + "?listen")
                                .toArray())) {
            UnaryOperator<byte[]> send = frame -> {
                try {
                    socket.send(new DatagramPacket(frame, frame.length, InetAddress.getLoopbackAddress(), port));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                return new byte[0];
            };
            assertThat(awaitOpen(service, 1).get("meters")).hasSize(6);
            assertThat(source(service.json("api/status"), 0).get("detail").asText())
                    .contains("waiting for the device's configuration");
            for (int device = 0; device < 3; device++) {
                send.apply(frames.get(device).configuration(2));
                bench.spoil(device, send);
            }
            awaitOpen(service, 0);

            bench.spoil(0, frame -> send.apply(asRectangular(frame)));
            assertThat(awaitOpen(service, 1).findValuesAsText("id")).containsExactly("North.V.mag", "North.V.ang");
            send.apply(RECTANGULAR.configuration(2));
            awaitOpen(service, 0);
            assertThat(service.json("api/incidents").findValuesAsText("kind"))
                    .containsExactly("data-loss", "data-loss");
        }
    }
}
