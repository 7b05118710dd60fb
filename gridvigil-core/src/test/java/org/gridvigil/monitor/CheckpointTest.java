package org.gridvigil.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Telemetry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checkpoints that were saved in the middle of an incident go on to the same events. Each folder in {@code checkpoints}
 * has a sample of each format, the readings after it, and the events that the first release gave for those readings in
 * an unbroken run. Never make the samples again: add a file for a new format.
 */
class CheckpointTest {
    private static final int HEADER_BYTES = 2 * Long.BYTES + Integer.BYTES + 24;

    private static byte[] resource(SampleCheckpoint sample, String name) throws IOException {
        try (InputStream in =
                CheckpointTest.class.getResourceAsStream("/checkpoints/" + sample.fileName() + "/" + name)) {
            return (name.endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes();
        }
    }

    private static Stream<String> lines(SampleCheckpoint sample, String name) throws IOException {
        return new String(resource(sample, name), StandardCharsets.UTF_8).lines();
    }

    private static List<String> resume(SampleCheckpoint sample, byte[] checkpoint) throws IOException {
        List<String> events = new ArrayList<>();
        Monitor monitor = Monitor.restore(
                sample.setup(), sample.detector(), event -> events.add(SampleCheckpoint.describe(event)), checkpoint);
        lines(sample, "rest.csv.gz")
                .forEach(line -> monitor.accept(
                        "",
                        Arrays.stream(line.split(","))
                                .mapToDouble(Double::parseDouble)
                                .toArray()));
        monitor.finish();
        return events;
    }

    @ParameterizedTest
    @EnumSource(SampleCheckpoint.class)
    void eachFormatResumesToTheEventsOfAnUnbrokenRun(SampleCheckpoint sample) throws IOException {
        List<String> unbroken = lines(sample, "events.txt").toList();
        byte[] format1 = resource(sample, "format-1.gz");
        byte[] savedAgain = Monitor.restore(sample.setup(), sample.detector(), event -> {}, format1)
                .save();

        assertThat(unbroken)
                .as("an incident was open")
                .anyMatch(event -> event.startsWith("CLEAR | 1 |"))
                .noneMatch(event -> event.startsWith("ALARM | 1 |"));
        assertThat(resume(sample, format1)).isEqualTo(unbroken);
        assertThat(resume(sample, resource(sample, "format-2.gz"))).isEqualTo(unbroken);
        assertThat(resume(sample, savedAgain)).isEqualTo(unbroken);
    }

    /** A section that a later release adds is missing from every older checkpoint, and any section may be that one. */
    @ParameterizedTest
    @EnumSource(names = {"SCATTER", "SCADA", "BASELINE", "PAPER"})
    void withAnySectionMissingTheMonitorStillReportsTheNextAttack(SampleCheckpoint sample) throws IOException {
        byte[] checkpoint = resource(sample, "format-2.gz");
        Map<Integer, String> names = new TreeMap<>();
        findNames(ByteBuffer.wrap(checkpoint, HEADER_BYTES, checkpoint.length - HEADER_BYTES - Long.BYTES), names);

        // Without one of these the detector would be new, and would take the attack that is going on for a wrong
        // set-up.
        names.values().removeAll(List.of("vigil", "paper-detector"));
        // Without this one, rows would be lost, and the later intervals would begin in the middle of the true ones.
        names.values().remove("interval");
        assertThat(names).containsValues("branches", "incidents");
        for (Map.Entry<Integer, String> name : names.entrySet()) {
            byte[] without = checkpoint.clone();
            without[name.getKey()] = '?';
            if (List.of("detector", "monitor").contains(name.getValue())) {
                assertThatThrownBy(() -> resume(sample, withChecksum(without))).hasMessageContaining("damaged");
            } else {
                assertThat(resume(sample, withChecksum(without)))
                        .as(name.getValue())
                        .anyMatch(event -> event.contains("P:993-986 FDI"));
            }
        }
    }

    private static void findNames(ByteBuffer body, Map<Integer, String> names) {
        while (body.hasRemaining()) {
            int nameLength = body.getInt();
            int name = body.position();
            int length = body.position(name + nameLength + Integer.BYTES).getInt();
            int end = body.position() + length;
            if (nameLength > 0) {
                names.put(name, new String(body.array(), name, nameLength, StandardCharsets.UTF_8));
                findNames(body.duplicate().limit(end), names);
            }
            body.position(end);
        }
    }

    private static byte[] withChecksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - Long.BYTES);
        return ByteBuffer.wrap(bytes)
                .putLong(bytes.length - Long.BYTES, crc.getValue())
                .array();
    }

    @ParameterizedTest
    @ValueSource(strings = {"format-1.gz", "format-2.gz"})
    void aRefusalSaysWhetherTheCheckpointIsDamagedNewerOrOfAnotherSetup(String format) throws IOException {
        SampleCheckpoint sample = SampleCheckpoint.BASELINE;
        byte[] whole = resource(sample, format);
        Setup setup = sample.setup();
        Baseline baseline = setup.baseline().orElseThrow();
        byte[] flipped = whole.clone();
        flipped[whole.length / 2] ^= 1;

        assertRefused(setup, flipped, CheckpointException.Reason.DAMAGED);
        assertRefused(setup, new byte[0], CheckpointException.Reason.DAMAGED);
        assertRefused(setup, withChecksum(Arrays.copyOf(whole, whole.length - 40)), CheckpointException.Reason.DAMAGED);
        assertRefused(
                setup,
                withChecksum(
                        ByteBuffer.wrap(whole.clone()).putLong(Long.BYTES, 3).array()),
                CheckpointException.Reason.NEWER_FORMAT);
        assertRefused(setup.toBuilder().samples(2).build(), whole, CheckpointException.Reason.OTHER_SETUP);
        assertRefused(
                setup.toBuilder()
                        .baseline(new Baseline(baseline.meters(), Map.of(), baseline.rows()))
                        .build(),
                whole,
                CheckpointException.Reason.OTHER_SETUP);
    }

    @Test
    void namingDevicesKeepsACheckpointAndStatingADeadbandDoesNot() throws IOException {
        Setup setup = SampleCheckpoint.SCADA.setup();
        byte[] checkpoint = resource(SampleCheckpoint.SCADA, "format-2.gz");

        assertThat(Monitor.restore(
                                with(setup, new Telemetry("RTU", 0, 0)),
                                Detectors.named("vigil"),
                                event -> {},
                                checkpoint)
                        .steps())
                .isPositive();
        assertRefused(with(setup, new Telemetry("", 0.02, 0)), checkpoint, CheckpointException.Reason.OTHER_SETUP);
    }

    private static Setup with(Setup setup, Telemetry telemetry) {
        return setup.toBuilder(
                        setup.grid(),
                        setup.meters().stream()
                                .map(meter -> meter.withTelemetry(telemetry))
                                .toList())
                .build();
    }

    @Test
    void aSectionOfALaterVersionMakesTheCheckpointNewer() throws IOException {
        ByteBuffer checkpoint = ByteBuffer.wrap(resource(SampleCheckpoint.BASELINE, "format-2.gz"));
        checkpoint.putInt(HEADER_BYTES + Integer.BYTES + "detector".length(), 99);

        assertRefused(
                SampleCheckpoint.BASELINE.setup(),
                withChecksum(checkpoint.array()),
                CheckpointException.Reason.NEWER_FORMAT);
    }

    private static void assertRefused(Setup setup, byte[] checkpoint, CheckpointException.Reason reason) {
        assertThatThrownBy(() -> Monitor.restore(setup, Detectors.named("vigil"), event -> {}, checkpoint))
                .isInstanceOfSatisfying(
                        CheckpointException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }
}
