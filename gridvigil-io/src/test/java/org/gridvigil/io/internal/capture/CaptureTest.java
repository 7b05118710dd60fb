package org.gridvigil.io.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.pmu.FrameSplitter;
import org.gridvigil.io.internal.pmu.SynchrophasorFrame;
import org.gridvigil.io.internal.text.Content;
import org.gridvigil.testkit.Pcap;
import org.gridvigil.testkit.PmuFrames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureTest {
    private static final long START = 50L * 1_700_000_000;
    private static final PmuFrames FRAMES = PmuFrames.single(7, " North ", 50, List.of("VA", "IA"));

    private final List<String> warnings = new ArrayList<>();

    private static byte[] data(int tick) {
        return FRAMES.data(START + tick, 0, 1000 + tick, 0.5, 10, -1);
    }

    private static byte[] join(Stream<byte[]> pieces) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        pieces.forEach(all::writeBytes);
        return all.toByteArray();
    }

    private static byte[] stream(int frames) {
        return join(Stream.concat(
                Stream.of(FRAMES.configuration(2)), IntStream.range(0, frames).mapToObj(CaptureTest::data)));
    }

    private List<Map<String, Double>> read(byte[] bytes) throws IOException {
        Path file = Files.write(Files.createTempFile("capture", ".bin"), bytes);
        try (InputStream in = Files.newInputStream(file)) {
            Capture capture = new Capture("c", Content.of("c", in), Optional.of(file), warnings::add);
            List<Map<String, Double>> rows = new ArrayList<>();
            BiConsumer<String, double[]> taker = (time, values) -> rows.add(IntStream.range(0, values.length)
                    .boxed()
                    .collect(Collectors.toMap(capture.columns()::get, column -> values[column])));
            for (boolean more = true; more; ) {
                more = capture.next(taker);
            }
            return rows;
        } finally {
            Files.delete(file);
        }
    }

    private List<Integer> ticks(byte[] bytes) throws IOException {
        return read(bytes).stream()
                .map(row -> row.get("North.VA.mag").intValue() - 1000)
                .toList();
    }

    private static List<Integer> upTo(int end) {
        return IntStream.range(0, end).boxed().toList();
    }

    @Test
    void joinsSegmentsThatAreSplitReorderedRepeatedAndWrapped() throws IOException {
        byte[] bytes = stream(200);
        List<Integer> starts = new ArrayList<>(IntStream.iterate(0, start -> start < bytes.length, start -> start + 37)
                .boxed()
                .toList());
        for (int index = 1; index + 5 < starts.size(); index += 5) {
            Collections.shuffle(starts.subList(index, index + 5), new Random(index));
        }
        Pcap capture = new Pcap();
        starts.forEach(start -> capture.tcp(
                Integer.MAX_VALUE - 900 + start, Arrays.copyOfRange(bytes, start, Math.min(bytes.length, start + 50))));

        assertThat(ticks(capture.bytes())).isEqualTo(upTo(200));
        assertThat(warnings).isEmpty();
    }

    @Test
    void joinsFragmentsOfIpAndReadsDataFromBeforeItsConfiguration() throws IOException {
        PmuFrames wide = PmuFrames.single(
                7,
                "North",
                50,
                IntStream.range(0, 60).mapToObj(index -> "V" + index).toList());
        double[] values = IntStream.range(0, 120)
                .mapToDouble(index -> index % 2 == 0 ? index : 0)
                .toArray();

        assertThat(read(new Pcap()
                        .udp(wide.data(START, 0, values))
                        .udp(wide.configuration(2))
                        .udp(wide.data(START + 1, 0, values))
                        .bytes()))
                .hasSize(2)
                .allSatisfy(row -> assertThat(row).containsEntry("North.V59.mag", 118.0));
    }

    @Test
    void findsItsPlaceAfterNoiseThatPromisesALongFrame() {
        List<SynchrophasorFrame> frames = new ArrayList<>();
        FrameSplitter splitter = new FrameSplitter(frames::add);
        byte[] damaged = data(1);
        damaged[20]++;

        for (byte next : join(Stream.of(data(0), damaged, new byte[] {(byte) 0xAA, 1, (byte) 0xFF, 0}, data(2)))) {
            splitter.add(ByteBuffer.wrap(new byte[] {next}));
        }

        assertThat(frames).extracting(SynchrophasorFrame::fraction).containsExactly(0, 40_000);
        assertThat(splitter.skipped()).isEqualTo(damaged.length + 4);
    }

    @ParameterizedTest
    @CsvSource({
        "0x8000,true",
        "0x4000,true",
        "0x2000,true",
        "0x1000,true",
        "0x0800,false",
        "0x0400,false",
        "0x0203,false"
    })
    void readingsThatTheStatusWordDoubtsAreMissing(int status, boolean missing) throws IOException {
        Map<String, Double> row = read(join(Stream.of(FRAMES.configuration(2), FRAMES.data(START, status, 1, 0, 1, 0))))
                .get(0);

        assertThat(row.remove("North.STAT")).isEqualTo(status);
        assertThat(row.values()).allMatch(value -> value.isNaN() == missing);
    }

    @Test
    void anAbsentIntegerIsMissingAndAThirdConfigurationMayComeInPieces() throws IOException {
        PmuFrames integers = new PmuFrames(
                7, 2, 0, 50, List.of(new PmuFrames.Station("Umspannwerk Süd, Feld 12", 7, List.of("VA", "IA"))));

        Map<String, Double> row = read(join(Stream.concat(
                        integers.fragments(3).stream(), Stream.of(integers.data(START, 0, Double.NaN, 0, 400, 0)))))
                .get(0);

        assertThat(row)
                .containsEntry("Umspannwerk Süd, Feld 12.VA.ang", Double.NaN)
                .containsEntry("Umspannwerk Süd, Feld 12.IA.mag", 400.0);
    }

    @Test
    void followsAChangedConfigurationAndKeepsStationsOfOneNameApart() throws IOException {
        PmuFrames swapped = PmuFrames.single(7, "North", 50, List.of("IA", "VA"));
        PmuFrames twin = PmuFrames.single(8, "north", 50, List.of("VA"));

        assertThat(read(join(Stream.of(
                        stream(1),
                        twin.configuration(2),
                        twin.data(START, 0, 5, 0),
                        swapped.configuration(2),
                        swapped.data(START + 1, 0, 10, 0, 1001, 0)))))
                .extracting(row -> row.get("North#7.VA.mag") + " " + row.get("north#8.VA.mag"))
                .containsExactly("1000.0 5.0", "1001.0 NaN");
    }

    @ParameterizedTest
    @CsvSource({"700,180000,700", "700,180000,5", "5,180000,700", "700,100,700", "700,-180000,700"})
    void losesNothingAcrossAPause(int before, int pause, int after) throws IOException {
        byte[] bytes = join(Stream.concat(
                Stream.of(stream(before)),
                IntStream.range(before, before + after)
                        .mapToObj(tick -> FRAMES.data(START + tick + pause, 0, 1000 + tick, 0, 1, 0))));

        assertThat(ticks(bytes)).containsExactlyInAnyOrderElementsOf(upTo(before + after));
    }

    @Test
    void saysWhatIsLacking() throws IOException {
        assertThatThrownBy(() -> read(data(0)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no configuration frame");
        warnings.clear();
        byte[] whole =
                new Pcap().tcp(0, stream(3)).tcp(stream(3).length, data(3)).bytes();

        assertThat(ticks(Arrays.copyOf(whole, whole.length - 5))).isEqualTo(upTo(3));
        assertThat(warnings).singleElement().asString().contains("stops inside a packet");
    }

    /** The checksum is put right after the damage, so that it reaches the parsers behind it. */
    @Property(tries = 1500, seed = "1")
    void damageGivesRowsOrAClearError(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        List<byte[]> frames = List.of(FRAMES.configuration(1 + random.nextInt(3)), data(0), data(1), data(2));
        byte[] victim = frames.get(random.nextInt(2));
        random.ints(2, 0, random.nextBoolean() ? victim.length : Math.min(50, victim.length))
                .forEach(at -> victim[at] = (byte) random.nextInt());
        PmuFrames.setChecksum(victim);
        byte[] raw = join(frames.stream());
        byte[] bytes = random.nextBoolean()
                ? raw
                : random.nextBoolean()
                        ? new Pcap().udp(raw).bytes()
                        : new Pcap().tcp(0, raw).bytes();
        random.ints(random.nextInt(3), 0, 90).forEach(at -> bytes[at] = (byte) random.nextInt());

        try {
            assertThat(read(bytes)).hasSizeBetween(1, 3);
        } catch (BadInputException e) {
            assertThat(e).hasMessageStartingWith("c").hasMessageEndingWith(".");
        }
    }
}
