package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.JsonLines;
import org.gridvigil.io.Measurements;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Sink;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Shows every change in what {@code detect} reports. These tests do not say that a result is right, only that it is the
 * same as before.
 *
 * <p>Each folder in {@code pinned} has commands that end in {@code detect}, the events that it gave, and a checksum of
 * each step's state. After an intended change, run this test with {@code -Dgridvigil.pin=true} and review the diff.
 */
class PinnedScenariosTest {
    private static final Path PINNED = Needs.ROOT.resolve("gridvigil-cli/src/test/resources/pinned");

    /** Sines and logarithms differ in their last bit between processors, and the pinned numbers are rounded. */
    private static final double TOLERANCE = 1e-7;

    @TempDir
    Path work;

    static List<String> scenarios() throws IOException {
        try (Stream<Path> folders = Files.list(PINNED)) {
            return folders.map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void givesThePinnedEventsAndStates(String scenario) throws IOException {
        Path folder = PINNED.resolve(scenario);
        Run run = run(folder);
        double[] checksums = checksums(work.resolve("states.csv"));
        if (Boolean.getBoolean("gridvigil.pin")) {
            Files.writeString(folder.resolve("events.jsonl"), run.out());
            Files.write(
                    folder.resolve("state-checksums.txt"),
                    Arrays.stream(checksums)
                            .mapToObj(sum -> String.format(Locale.ROOT, "%.9f", sum))
                            .toList());
        }

        assertPinnedEvents(folder, run.out());
        assertThat(checksums)
                .containsExactly(
                        Files.readAllLines(folder.resolve("state-checksums.txt")).stream()
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(TOLERANCE));
    }

    @Test
    void aRestoreInTheMiddleOfAnIncidentGivesThePinnedEvents() throws IOException {
        Path folder = PINNED.resolve("dc-overlapping-attacks");
        run(folder);
        List<String> lines = Files.readAllLines(work.resolve("run.csv"));
        Path before = Files.write(work.resolve("before.csv"), lines.subList(0, 101));
        lines.subList(1, 101).clear();
        Path after = Files.write(work.resolve("after.csv"), lines);

        Grid grid = Grids.load("ieee30");
        StringWriter events = new StringWriter();
        Sink sink = new JsonLines(new PrintWriter(events));
        try (Measurements first = Measurements.open(before, grid, 0.01, warning -> {});
                Measurements rest = Measurements.open(after, grid, 0.01, warning -> {})) {
            Setup setup = Setup.builder(grid, first.meters()).build();
            Monitor saved = new Monitor(setup, Detectors.named("vigil"), sink);
            first.feed(saved);
            assertThat(events.toString()).contains("alarm").doesNotContain("clear");
            Monitor restored = Monitor.restore(setup, Detectors.named("vigil"), sink, saved.save());
            rest.feed(restored);
            restored.finish();
        }

        assertPinnedEvents(folder, events.toString());
    }

    /** Runs a scenario's commands, and returns the last one's output. */
    private Run run(Path folder) throws IOException {
        List<String> commands = Files.readAllLines(folder.resolve("commands.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
        commands.subList(0, commands.size() - 1)
                .forEach(command -> Run.of(arguments(command, folder)).succeeded());
        String detect = commands.get(commands.size() - 1) + " --format jsonl --states {work}/states.csv";
        return Run.of(arguments(detect, folder)).succeeded();
    }

    private Object[] arguments(String command, Path folder) {
        return Arrays.stream(command.split(" "))
                .map(word -> {
                    String file = word.substring(word.indexOf('/') + 1);
                    return switch (word.split("/")[0]) {
                        case "{work}" -> work.resolve(file);
                        case "{case}" -> folder.resolve(file);
                        case "{shared}" -> Needs.shared(file);
                        default -> word;
                    };
                })
                .toArray();
    }

    /** Gives each column another weight, so that errors in two states do not cancel. */
    private static double[] checksums(Path states) throws IOException {
        return Files.readAllLines(states).stream()
                .skip(1)
                .map(line -> line.split(","))
                .mapToDouble(cells -> IntStream.range(2, cells.length)
                        .mapToDouble(cell -> Math.sqrt(cell) * Double.parseDouble(cells[cell]))
                        .sum())
                .toArray();
    }

    private static void assertPinnedEvents(Path folder, String printed) throws IOException {
        List<JsonNode> pinned = new ArrayList<>();
        Files.readAllLines(folder.resolve("events.jsonl")).forEach(line -> pinned.add(Run.parse(line)));
        assertThat(printed.lines().map(Run::parse).toList())
                .usingElementComparator((one, other) -> one.equals(PinnedScenariosTest::compareValues, other) ? 0 : 1)
                .isEqualTo(pinned);
    }

    private static int compareValues(JsonNode one, JsonNode other) {
        boolean same = one.isNumber() && other.isNumber()
                ? Math.abs(one.asDouble() - other.asDouble()) <= TOLERANCE * Math.max(1, Math.abs(one.asDouble()))
                : one.equals(other);
        return same ? 0 : 1;
    }
}
