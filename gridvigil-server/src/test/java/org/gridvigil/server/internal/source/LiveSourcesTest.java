package org.gridvigil.server.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gridvigil.testkit.TestPmu.SEND_CFG2;
import static org.gridvigil.testkit.TestPmu.SEND_CFG3;
import static org.gridvigil.testkit.TestPmu.SEND_HEADER;
import static org.gridvigil.testkit.TestPmu.START;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.testkit.Await;
import org.gridvigil.testkit.PmuFrames;
import org.gridvigil.testkit.TestPmu;
import org.gridvigil.testkit.ThreePmus;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service against devices on real sockets. These tests wait the longest for timeouts, so they start first. */
@Order(1)
class LiveSourcesTest {
    /** Frames of the same size in another notation. Read with the old configuration, they would look like an attack. */
    private static final PmuFrames RECTANGULAR = new PmuFrames(
            1, 1, PmuFrames.ALL_FLOAT - PmuFrames.POLAR, 50, List.of(new PmuFrames.Station("North", 1, List.of("V"))));

    @TempDir
    Path folder;

    /** Rewrites a polar frame as a rectangular one, and sets the flag that announces a changed configuration. */
    private static byte[] asRectangular(byte[] frame) {
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        return PmuFrames.setChecksum(bytes.putShort(14, (short) 0x0400)
                .putFloat(20, bytes.getFloat(16) * bytes.getFloat(20))
                .array());
    }

    private TestService serve(ThreePmus pmus) {
        TestService service = TestService.in(folder).start(TestSource.devices(pmus));
        service.awaitSteps(30);
        return service;
    }

    private static JsonNode source(JsonNode status, int index) {
        return status.get("sources").get(index);
    }

    @Test
    void survivesGarbageACutLinkAStallAndWildTimes() throws IOException {
        try (ThreePmus pmus = new ThreePmus(folder);
                TestService service = serve(pmus)) {
            assertThat(pmus.device(0).commands()).containsExactly(SEND_CFG2, START, SEND_HEADER);
            assertThat(pmus.device(1).commands()).containsExactly(SEND_CFG3, START, SEND_HEADER);
            SplittableRandom random = new SplittableRandom(2);
            pmus.alterFrames(0, frame -> {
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
            pmus.alterFrames(0, frame -> frame);

            pmus.device(0).answerWith(command -> List.of());
            pmus.device(0).cut();
            JsonNode loss = service.awaitOpenIncidents(1);
            assertThat(loss.get("kind").asText()).isEqualTo("data-loss");
            assertThat(loss.findValuesAsText("id")).containsExactly("North.V.mag", "North.V.ang");
            assertThat(source(service.json("api/status"), 0).get("state").asText())
                    .isEqualTo("down");
            // The service asks for each configuration frame in turn, so it reaches a device that knows only CFG-3.
            PmuFrames north = PmuFrames.single(1, "North", 50, List.of("V"));
            pmus.device(0).answerWith(command -> command == SEND_CFG3 ? north.fragments(1) : List.of());
            service.awaitOpenIncidents(0);

            for (int device : new int[] {1, 2}) {
                pmus.alterFrames(device, frame -> new byte[0]);
            }
            service.awaitStatus(
                    "stalls",
                    status -> source(status, 1).get("reconnects").asInt()
                                    * source(status, 2).get("reconnects").asInt()
                            > 0);
            assertThat(service.awaitOpenIncidents(1).get("meters")).hasSize(4);
            pmus.alterFrames(1, frame -> frame);
            pmus.alterFrames(
                    2,
                    frame -> PmuFrames.setChecksum(
                            ByteBuffer.wrap(frame).putInt(6, 2_000_000_000).array()));
            JsonNode wild = service.awaitStatus(
                    "wild times", status -> source(status, 2).get("wild").asInt() > 150);
            assertThat(source(wild, 2).get("state").asText()).isEqualTo("degraded");
            assertThat(source(wild, 0).get("wild").asInt()).isZero();
            assertThat(wild.get("time").asText()).startsWith("2023-11-14");
            pmus.alterFrames(2, frame -> frame);
            service.awaitOpenIncidents(0);

            assertThat(service.json("api/incidents").findValuesAsText("kind")).containsOnly("data-loss");
            service.stop();
            Await.until("the command to stop", () -> !pmus.device(2).isStreaming());
        }
    }

    @Test
    void asksAgainWhenTheConfigurationChangesAndTakesInvalidReadingsAsMissing() throws IOException {
        try (ThreePmus pmus = new ThreePmus(folder);
                TestService service = serve(pmus)) {
            pmus.device(0).answerWith(TestPmu.answersOf(RECTANGULAR));
            pmus.alterFrames(0, LiveSourcesTest::asRectangular);
            int frames = source(service.json("api/status"), 0).get("frames").asInt();
            JsonNode changed = service.awaitStatus(
                    "frames", status -> source(status, 0).get("frames").asInt() > frames + 60);
            assertThat(pmus.device(0).commands()).containsExactly(SEND_CFG2, START, SEND_HEADER, SEND_CFG2);
            assertThat(changed.get("incidents").asInt()).isZero();

            pmus.alterFrames(
                    1,
                    frame -> PmuFrames.setChecksum(ByteBuffer.wrap(frame)
                            .putShort(14, (short) 0x2000)
                            .putFloat(16, 1)
                            .array()));
            assertThat(service.awaitOpenIncidents(1).get("kind").asText()).isEqualTo("data-loss");
        }
    }

    @Test
    @Tag("slow")
    void devicesThatShareAPortAreSilentAtFirstAndNeverReadByAnOldConfiguration() throws IOException {
        int port;
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        List<PmuFrames> frames = IntStream.range(0, 3)
                .mapToObj(index -> PmuFrames.single(index + 1, ThreePmus.STATIONS.get(index), 50, List.of("V")))
                .toList();
        try (ThreePmus pmus = new ThreePmus(folder);
                DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                TestService service = TestService.in(folder)
                        .start(TestSource.devices(
                                MonitorConfig.builder()
                                        .grid(pmus.gridFile())
                                        .meterFile(pmus.meterFile())
                                        .build(),
                                IntStream.rangeClosed(1, 3)
                                        .mapToObj(id -> "udp://127.0.0.1:" + port + "/" + id + "?listen")
                                        .toList()))) {
            UnaryOperator<byte[]> send = frame -> {
                try {
                    socket.send(new DatagramPacket(frame, frame.length, InetAddress.getLoopbackAddress(), port));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                return new byte[0];
            };
            assertThat(service.awaitOpenIncidents(1).get("meters")).hasSize(6);
            assertThat(source(service.json("api/status"), 0).get("detail").asText())
                    .contains("waiting for the device's configuration");
            for (int device = 0; device < 3; device++) {
                send.apply(frames.get(device).configuration(2));
                pmus.alterFrames(device, send);
            }
            service.awaitOpenIncidents(0);

            pmus.alterFrames(0, frame -> send.apply(asRectangular(frame)));
            assertThat(service.awaitOpenIncidents(1).findValuesAsText("id"))
                    .containsExactly("North.V.mag", "North.V.ang");
            send.apply(RECTANGULAR.configuration(2));
            service.awaitOpenIncidents(0);
            assertThat(service.json("api/incidents").findValuesAsText("kind"))
                    .containsExactly("data-loss", "data-loss");
        }
    }
}
