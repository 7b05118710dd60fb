package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.ScriptedDay;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectCommandTest {
    private static final Path RECORDING = GoldenFiles.path("unit/measurements.csv");

    @TempDir
    private Path folder;

    private Path file(String name, String text) {
        TextFiles.write(folder.resolve(name), text);
        return folder.resolve(name);
    }

    @Test
    void eventsHaveTheFieldsOfTheInterface() {
        Run run = Run.of("detect", RECORDING, "--grid paper14 --format jsonl").succeeded();
        JsonNode alarm = run.events("alarm").get(0);
        assertThat(alarm.fieldNames())
                .toIterable()
                .startsWith("event", "incident", "kind", "step", "time", "since", "tests", "meters", "branches");
        assertThat(alarm.get("step").asInt()).isBetween(100, 105);
        assertThat(alarm.get("time").asText())
                .isEqualTo(Integer.toString(5 * alarm.get("step").asInt()));
        assertThat(run.out().lines().toList())
                .last()
                .asString()
                .matches("\\{\"event\":\"summary\",\"steps\":160,\"incidents\":1,\"open\":1,"
                        + "\"watchedShare\":1,\"meanWatchedShare\":(1|0\\.9\\d*)}");
    }

    @Test
    void noticesGoToTheirOwnFileAndNeverAmongTheEvents() {
        Path notices = folder.resolve("notices.jsonl");
        Object[] detect = {"detect", RECORDING, "--grid paper14 --format jsonl --detector", ScriptedDay.class.getName()
        };

        assertThat(Run.of(detect, "--notices", notices).succeeded().json()).allMatch(line -> line.has("event"));
        assertThat(TextFiles.read(notices).lines()).hasSize(6 + 16).allMatch(line -> line.startsWith("{\"step\":"));
        Run.of(detect, "--notices", notices, "--trace", notices).refused("already reads or writes");
    }

    @Test
    void statusIsThreeOnlyWhenAskedAndThereIsAnIncident() {
        assertThat(Run.of("detect", RECORDING, "--grid paper14 --fail-on-alarm").status())
                .isEqualTo(3);
        Path clean = file(
                "clean.csv", TextFiles.read(RECORDING).lines().limit(400).collect(Collectors.joining("\n", "", "\n")));
        assertThat(Run.of("detect", clean, "--grid paper14 --fail-on-alarm")
                        .succeeded()
                        .out())
                .contains("no incidents");
    }

    @Test
    void anAlarmIsOutBeforeStandardInputEnds() {
        StringWriter out = new StringWriter();
        List<String> seenAtTheEnd = new ArrayList<>();
        InputStream in = new ByteArrayInputStream(TextFiles.read(RECORDING).getBytes(StandardCharsets.UTF_8)) {
            @Override
            public synchronized int read(byte[] target, int offset, int wanted) {
                if (available() == 0) {
                    seenAtTheEnd.add(out.toString());
                }
                return super.read(target, offset, wanted);
            }
        };
        Run.reading(in, out, "detect - --grid paper14").succeeded();
        assertThat(seenAtTheEnd.get(0)).contains("ALARM");
    }

    @Test
    void whatWasFoundBeforeAFaultIsKept() {
        String whole = TextFiles.read(RECORDING);
        Run run = Run.of(
                "detect",
                file("cut.csv", whole.substring(0, whole.length() - 60)),
                "--grid paper14 --format jsonl --report",
                folder.resolve("r.html"),
                "--states",
                folder.resolve("s.csv"));
        run.refused("cut.csv, line 801, column", "truncated");
        assertThat(run.events("alarm")).hasSize(1);
        assertThat(run.events("summary")).isEmpty();
        assertThat(Run.table(folder.resolve("s.csv"))).hasSize(159);
        assertThat(folder.resolve("r.html")).content(StandardCharsets.UTF_8).contains("stopped early");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--grid nowhere.m|nowhere.m: there is no such grid file",
                "--grid paper14 --detector x|no detector named 'x'",
                "--grid paper14 --param phi=1|no parameter 'phi'",
                "--grid paper14 --samples 0|samples is 0",
                "--grid paper14 --sigma NaN|--sigma",
                "--grid paper14 --false-alarm 30d|--rate",
                "--grid paper14 --false-alarm soon|cannot read 'soon'",
                "--grid ieee14 --detector hybrid-cusum|--process-sigma",
                "--grid ieee14 --formt jsonl|--format",
                "--grid ieee30|measurements.csv, line 1, column",
                "--model dc|--grid"
            })
    void refusesBadOptionsInOneLine(String options, String complaint) {
        Run.of("detect", RECORDING, options).refused(complaint);
    }

    @Test
    void warnsOfUnobservedBusesAndWatchesTheRest() {
        Run run = Run.of(
                        "detect",
                        file("few.csv", "P:9-14,P:14-9,P:13-14\n0.1,-0.1,0\n0.1,-0.1,0\n0.5,-0.1,0\n"),
                        "--grid ieee14 --format jsonl")
                .succeeded();
        assertThat(run.err()).contains("11 buses unobserved", "1, 2, 3");
        // The residuals cannot tell the branch's two meters apart, but the other one has held its value.
        assertThat(run.events("alarm").get(0).findValuesAsText("id")).containsExactly("P:9-14");
    }

    @Test
    void neverWritesOverAnInput() {
        Path copy = file("copy.csv", TextFiles.read(RECORDING));
        Run.of("detect", copy, "--grid paper14 --states", folder.resolve("./copy.csv"))
                .refused("already reads or writes");
        assertThat(copy).hasSameTextualContentAs(RECORDING);
    }

    @Test
    void aTimeCellStaysTextInTheStatesFileAndOnTheTerminal() {
        Path hostile = file("h.csv", TextFiles.read(RECORDING).replaceAll("(?m)^(\\d+),", "=cmd\u001b[2J$1,"));
        Run run = Run.of("detect", hostile, "--grid paper14 --states", folder.resolve("s.csv"))
                .succeeded();
        assertThat(run.out()).contains("\\u001b").doesNotContain("\u001b");
        assertThat(Run.table(folder.resolve("s.csv")).get(0).get("time")).startsWith("'=cmd");
    }

    @Test
    void theDemoFindsWhatItPlantsAndItsFilesGiveTheSame() {
        Run demo = Run.of("demo --out", folder).succeeded();
        assertThat(demo.out())
                .contains("4 incidents.", " silent", "tap moves", "Meters watched: ")
                .doesNotContain("nothing", "Missed", "Not reported");
        assertThat(folder.resolve("report.html")).content().contains("tap moves", "Meters watched");
        Run again = Run.of(
                        "detect",
                        folder.resolve("measurements.csv"),
                        "--grid ieee118 --format jsonl --meters",
                        folder.resolve("meters.csv"))
                .succeeded();
        assertThat(again.events("clear").stream()
                        .filter(event -> event.get("kind").asText().equals("attack"))
                        .flatMap(event -> event.findValuesAsText("id").stream()))
                .containsExactlyInAnyOrderElementsOf(Run.table(folder.resolve("attacks.csv")).stream()
                        .map(row -> row.get("column"))
                        .toList());
    }

    @Test
    void theTraceHasEveryColumnOfTheGoldenOne(@TempDir Path output) {
        Set<String> goldenColumns =
                Run.table(GoldenFiles.path("unit/expected.csv")).get(0).keySet();
        Path trace = output.resolve("trace.csv");
        Run.of("detect", RECORDING, "--grid paper14 --detector hybrid-stealth --param h=1e300 --trace", trace)
                .succeeded();

        assertThat(Run.table(trace))
                .hasSize(159)
                .allSatisfy(row -> assertThat(row.keySet()).containsAll(goldenColumns));
    }
}
