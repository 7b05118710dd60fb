package org.gridvigil.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.Needs;
import org.gridvigil.testkit.Pcap;
import org.gridvigil.testkit.PmuFrames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Decoding, against Wireshark's dissector and the standard's own examples. */
class ConvertTest {
    private static final DateTimeFormatter SOC = DateTimeFormatter.ofPattern("MMM ppd, yyyy HH:mm:ss", Locale.ROOT);
    private static final Pattern PHASOR = Pattern.compile("Phasor #\\d+: \"(.*?) *\", +(\\S+?)[VA] ∠ *(\\S+?)°.*");
    private static final Pattern ANALOG = Pattern.compile("Analog value #\\d+: \"(.*?) *\", (\\S+).*");
    private static final Pattern FREQUENCY = Pattern.compile(".*ctual frequency(?: value)?: ([-\\d.]+).*");

    @TempDir
    Path folder;

    private List<Map<String, String>> convert(Path capture) {
        Path out = folder.resolve("out.csv");
        assertThat(Run.of("convert", capture, "--out", out).succeeded().err()).isEmpty();
        return Run.table(out);
    }

    /** Compares every value that tshark printed, to its three decimals, and returns how many phasors there were. */
    private static long compare(List<Map<String, String>> rows, String dissection) {
        NavigableMap<Long, Map<String, String>> byMillis = new TreeMap<>();
        rows.forEach(row -> byMillis.put(Instant.parse(row.get("time")).toEpochMilli(), row));
        long phasors = 0;
        long second = 0;
        long millis = 0;
        String station = "";
        for (String line : dissection.lines().map(String::strip).toList()) {
            Map<String, Double> values = new HashMap<>();
            Matcher match;
            if (line.startsWith("SOC time stamp: ")) {
                second = LocalDateTime.parse(line.substring(16, line.indexOf('.')), SOC)
                        .toEpochSecond(ZoneOffset.UTC);
            } else if (line.startsWith("Fraction of second: ")) {
                millis = 1000 * second + Math.round(Double.parseDouble(line.substring(20)));
            } else if (line.startsWith("Station: ")) {
                station = line.split("\"")[1].strip();
            } else if ((match = PHASOR.matcher(line)).matches()) {
                phasors++;
                values.put(match.group(1) + ".mag", Double.valueOf(match.group(2)));
                values.put(match.group(1) + ".ang", Double.valueOf(match.group(3)));
            } else if ((match = ANALOG.matcher(line)).matches()) {
                values.put(match.group(1), Double.valueOf(match.group(2)));
            } else if ((match = FREQUENCY.matcher(line)).matches()) {
                values.put("FREQ", Double.valueOf(match.group(1)));
            } else if (line.startsWith("Rate of change of frequency: ")) {
                values.put("DFREQ", Double.valueOf(line.substring(29).replace("Hz/s", "")));
            }
            for (Map.Entry<String, Double> value : values.entrySet()) {
                assertThat(Double.valueOf(byMillis.get(millis).get(station + "." + value.getKey())))
                        .as(line)
                        .isCloseTo(value.getValue(), within(5.1e-4));
            }
        }
        return phasors;
    }

    private static long phasorsIn(List<Map<String, String>> rows) {
        return rows.stream()
                .flatMap(row -> row.entrySet().stream())
                .filter(cell ->
                        cell.getKey().endsWith(".mag") && !cell.getValue().isEmpty())
                .count();
    }

    private String tshark(String... arguments) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of(Needs.program("tshark").toString(), "-n"), Stream.of(arguments))
                                .toList())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).isZero();
        return printed;
    }

    @ParameterizedTest
    @ValueSource(strings = {"1PMU_TCP", "1PMU_UDP", "2PMUsInSync_TCP", "4in1PMU_TCP"})
    void realCapturesDecodeToTheirPublishedValuesInEitherFormat(String name) throws Exception {
        Path capture = Needs.shared("pmu/C37.118_" + name + ".pcap");
        List<Map<String, String>> rows = convert(capture);

        assertThat(compare(rows, TextFiles.read(Needs.shared("pmu/decoded/C37.118_" + name + ".txt.gz"))))
                .isPositive()
                .isEqualTo(phasorsIn(rows));
        Path next = folder.resolve("capture.pcapng");
        tshark("-r", capture.toString(), "-F", "pcapng", "-w", next.toString());
        assertThat(convert(next)).isEqualTo(rows);
    }

    /** Annex D: 14,635 steps of 9.15527 V, 1,092 of 0.45776 A, 2.5 Hz above 60, and the digital word 0x3C12. */
    @Test
    void theStandardsExamplesDecode() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String example : List.of("cmd", "config", "data")) {
            bytes.writeBytes(HexFormat.of()
                    .parseHex(TextFiles.read(Needs.shared("pmu/standard-examples/" + example + "_message.hex"))
                            .replaceAll("\\s", "")));
        }

        Map<String, String> row = convert(Files.write(folder.resolve("examples.bin"), bytes.toByteArray()))
                .get(0);

        assertThat(row).containsEntry("time", "2006-06-06T08:00:00.016817Z");
        Map.of(
                        "VA.mag",
                        14_635 * 9.15527,
                        "VB.ang",
                        -120.0,
                        "VC.ang",
                        120.0,
                        "I1.mag",
                        1092 * 0.45776,
                        "FREQ",
                        62.5,
                        "ANALOG3",
                        10_000.0,
                        "BREAKER 1 STATUS",
                        0.0,
                        "BREAKER 2 STATUS",
                        1.0)
                .forEach((channel, value) -> assertThat(Double.valueOf(row.get("Station A." + channel)))
                        .as(channel)
                        .isCloseTo(value, within(0.005)));
    }

    @Test
    void theTestPmusFramesAreReadAsTsharkReadsThem() throws Exception {
        Pcap capture = new Pcap();
        int id = 0;
        for (int[] kind : new int[][] {{1, 1}, {1, 2}, {2, 2}, {2, 3}}) {
            for (int format = 0; format <= PmuFrames.ALL_FLOAT; format++) {
                id++;
                PmuFrames frames = new PmuFrames(
                        id,
                        kind[0],
                        format,
                        50,
                        List.of(
                                new PmuFrames.Station("North " + id, id, List.of("VA", "IA")),
                                new PmuFrames.Station("South " + id, 100 + id, List.of("V1"))));

                capture.udp(frames.header("Text")).udp(frames.configuration(kind[1]));
                capture.udp(frames.data(50L * 1_700_000_000 + 7, 0, 127_000, -2.5, 812, 0.3, 63_500, 3));
            }
        }
        Path file = Files.write(folder.resolve("test.pcap"), capture.bytes());
        List<Map<String, String>> rows = convert(file);
        String dissection = tshark("-r", file.toString(), "-O", "synphasor");

        assertThat(dissection)
                .doesNotContain("Malformed", "incorrect")
                .contains(
                        "Configuration Frame 1 [correct]", "Configuration Frame 3 [correct]", "Header Frame [correct]");
        assertThat(compare(rows, dissection)).isGreaterThanOrEqualTo(3 * 48);
        assertThat(phasorsIn(rows)).isEqualTo(3 * 64);
    }

    @Test
    void detectReadsACaptureAsItReadsItsConversion() {
        Path capture = Needs.shared("pmu/C37.118_2PMUsInSync_TCP.pcap");
        convert(capture);
        Object[] options = {
            "--grid",
            Needs.shared("streams/two-pmu/grid.m"),
            "--meters",
            TwoPmus.meters(folder),
            "--sigma 1e-4 --format jsonl"
        };

        Run direct = Run.of("detect", capture, options).succeeded();

        assertThat(direct.events("alarm")).isNotEmpty();
        assertThat(direct.out())
                .contains("\"steps\":1501")
                .isEqualTo(Run.of("detect", folder.resolve("out.csv"), options).out());
    }

    @Test
    void refusesOtherFilesAndWritesNothing() {
        Path out = folder.resolve("out.csv");

        Run.of("convert", Needs.ROOT.resolve("README.md"), "--out", out).refused("no C37.118 data frames");

        assertThat(out).doesNotExist();
    }
}
