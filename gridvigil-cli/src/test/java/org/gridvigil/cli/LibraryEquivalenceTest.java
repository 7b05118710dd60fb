package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.JsonLines;
import org.gridvigil.io.config.FalseAlarmPeriod;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.config.RecordingMonitor;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A Java program that uses {@link MonitorConfig} gets the events and the warnings of {@code gridvigil detect}. */
class LibraryEquivalenceTest {
    private static final String GRID = """
            function mpc = ring
            mpc.version = '2';
            mpc.baseMVA = 100;
            mpc.bus = [
            1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
            2 1 60 10 0 0 1 1 0 230 1 1.1 0.9;
            3 1 90 20 0 0 1 1 0 230 1 1.1 0.9;
            4 1 40 10 0 0 1 1 0 230 1 1.1 0.9];
            mpc.gen = [1 190 0 200 -200 1 100 1 400 0];
            mpc.branch = [
            1 2 0 0.06 0 0 0 0 0 0 1;
            2 3 0 0.09 0 0 0 0 0 0 1;
            3 4 0 0.07 0 0 0 0 0 0 1;
            4 1 0 0.05 0 0 0 0 0 0 1;
            1 3 0 0.11 0 0 0 0 0 0 1];
            """;
    private static final List<String> METERS =
            List.of("P:1", "P:2", "P:3", "P:4", "P:1-2", "P:2-3", "P:3-4", "P:4-1", "P:1-3", "P:2-1", "P:3-1");

    @TempDir
    private static Path folder;

    private static Path grid;
    private static Path meters;
    private static Path profile;
    private static Path recording;

    private record Result(String events, List<String> warnings, Setup setup) {}

    /** The recording has 50 rows a second, an attack, a gap, a column in the wrong unit and a column that is no meter. */
    @BeforeAll
    static void writeFiles() throws IOException {
        grid = Files.writeString(folder.resolve("ring.m"), GRID);
        meters = Files.write(
                folder.resolve("meters.csv"),
                Stream.concat(
                                Stream.of("column,meter,unit,sigma"),
                                METERS.stream().map(meter -> "tag " + meter + "," + meter + ",MW,1"))
                        .toList());
        profile = folder.resolve("profile.json");
        Object[] options = {"--grid", grid, "--meters", meters};
        Path history = folder.resolve("history.csv");
        // Running a command also makes the library's messages name flags, so that both sides use the same words.
        Run.of("simulate --rate 50 --steps 600 --seed 2 --out", history, options)
                .succeeded();
        Run.of("calibrate", history, "--out", profile, options).succeeded();

        Path simulated = folder.resolve("simulated.csv");
        Run.of(
                        "simulate --rate 50 --steps 300 --attack fdi:count=1,sigmas=12,start=100,end=180 --out",
                        simulated,
                        options)
                .succeeded();
        List<String> lines = new ArrayList<>(Files.readAllLines(simulated));
        lines.subList(220, 270).clear();
        for (int line = 0; line < lines.size(); line++) {
            // The exponent turns the last meter's MW into kW.
            lines.set(line, lines.get(line) + (line == 0 ? ",temperature" : "e3,21"));
        }
        recording = Files.write(folder.resolve("recording.csv"), lines);
    }

    private static Result watch(MonitorConfig config) {
        StringWriter events = new StringWriter();
        List<String> warnings = new ArrayList<>();
        try (RecordingMonitor monitor = config.open(recording, warnings::add)) {
            monitor.watch(new JsonLines(new PrintWriter(events)));
            return new Result(events.toString(), warnings, monitor.setup());
        }
    }

    private static void assertSameAsDetect(Result library, Object... options) {
        Run detect = Run.of("detect", recording, "--format jsonl --grid", grid, "--meters", meters, options)
                .succeeded();
        assertThat(detect.events("alarm")).isNotEmpty();
        assertThat(library.events()).isEqualTo(detect.out());
        // The check of units runs beside the monitor, so the order of the warnings may vary.
        assertThat(library.warnings())
                .anyMatch(warning -> warning.contains("ignoring 1 column"))
                .anyMatch(warning -> warning.contains("tag P:3-1 seems to be in kW"))
                .containsExactlyInAnyOrderElementsOf(detect.err()
                        .lines()
                        .filter(line -> line.startsWith("warning: "))
                        .map(line -> line.substring("warning: ".length()))
                        .toList());
    }

    @Test
    void withAGridFileAMeterFileAndAProfile() {
        Result library = watch(MonitorConfig.builder()
                .grid(grid)
                .meterFile(meters)
                .profile(profile)
                .build());
        assertThat(library.setup().baseline()).isPresent();
        assertSameAsDetect(library, "--profile", profile);
    }

    @Test
    void withTheDefaultOfThirtyDays() throws IOException {
        Result library =
                watch(MonitorConfig.builder().grid(grid).meterFile(meters).build());
        Path report = folder.resolve("report.html");
        assertSameAsDetect(library, "--report", report);
        assertThat(library.setup().falseAlarmPeriod()).hasValueCloseTo(30 * 86_400 * 50.0, within(1.0));
        assertThat(Files.readString(report)).contains("at most one in 129,600,000 steps");
    }

    @Test
    void withAThresholdThatIsFoundBySimulation() {
        Result library = watch(MonitorConfig.builder()
                .grid(grid)
                .meterFile(meters)
                .detector("hybrid-cusum")
                .processSigma(0.01)
                .falseAlarmPeriod(FalseAlarmPeriod.of(Duration.ofSeconds(4)))
                .build());
        assertThat(library.setup().parameters()).containsKey("h");
        assertSameAsDetect(library, "--detector hybrid-cusum --process-sigma 0.01 --false-alarm 4s");
    }
}
