package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.testkit.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fleet's flags and its areas' folders, as far as they need no broker. */
class FleetOptionsTest {
    @TempDir
    Path folder;

    private Path writeArea(String name, String options) throws IOException {
        Path area = Files.createDirectories(folder.resolve("areas").resolve(name));
        Files.writeString(area.resolve("options"), options.replace(' ', '\n'));
        return area;
    }

    private AreaFolder areas() {
        // Running a command makes the library's messages name flags, as they do in a worker.
        Run.of("--version").succeeded();
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return new AreaFolder(folder.resolve("areas"), new Terminal(InputStream.nullInputStream(), nowhere, nowhere));
    }

    /** Returns the columns of a recording, without its time. */
    private static FrameColumns columns(Path recording) throws IOException {
        List<String> header = List.of(Files.readAllLines(recording).get(0).split(","));
        return new FrameColumns(header.subList(1, header.size()), List.of(), OptionalDouble.of(300), false);
    }

    @Test
    void mistakesAreNamedBeforeAnyConnection() throws IOException {
        Run.of("fleet events").refused("--bootstrap is missing");
        Run.of("fleet events --bootstrap 127.0.0.1").refused("bootstrap.servers");
        try (ServerSocket unused = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String broker = "--bootstrap 127.0.0.1:" + unused.getLocalPort();
            Run.of("fleet events --until-idle soon", broker).refused("--until-idle", "10s");
            Path settings = Files.writeString(folder.resolve("kafka"), "processing.guarantee=at_least_once");
            Run.of("fleet events", broker, "--kafka", settings).refused("must be exactly_once_v2");
            Run.of("fleet send --area a", broker).refused("name one recording");
            writeArea("a", "--grid ieee14 --report out.html");
            Run run = Run.of("fleet run --state-dir", folder, "--areas", folder.resolve("areas"), broker);
            run.refused("no usable area");
            assertThat(run.err()).contains("options", "--report");
        }
    }

    @Test
    void aKeyThatNamesNoUsableAreaIsRefused() throws IOException {
        writeArea("north", "--grid ieee14");
        writeArea("broken", "--grid nowhere.m");
        AreaFolder areas = areas();
        Map.of("south", "no area 'south'", "../areas/north", "no area", "broken", "nowhere.m", "", "no key")
                .forEach((key, reason) -> assertThatThrownBy(() -> areas.area(key))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(reason));
    }

    @Test
    void aThresholdThatWouldTakeLongToSimulateIsRefusedAtEveryFrame() throws IOException {
        writeArea("slow", "--grid ieee118 --process-sigma 0.001 --detector hybrid-stealth");
        Path recording = folder.resolve("slow.csv");
        Run.of("simulate --grid ieee118 --steps 2 --out", recording).succeeded();
        AreaFolder areas = areas();
        for (int frame = 0; frame < 2; frame++) {
            assertThatThrownBy(() -> areas.area("slow").setup(columns(recording)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("--profile");
        }
    }

    @Test
    void pathsInAnOptionsFileStartFromTheAreasFolder() throws IOException {
        Path stream = Needs.shared("streams/case118");
        Path area = writeArea("east", "--grid grid.m --meters=meters.csv --samples 2");
        Files.copy(Needs.shared("cases/matpower/case118.m"), area.resolve("grid.m"));
        Files.copy(stream.resolve("meters.csv"), area.resolve("meters.csv"));
        Setup setup = areas().area("east").setup(columns(stream.resolve("measurements.csv")));
        assertThat(setup.grid().buses()).hasSize(118);
        assertThat(setup.samples()).isEqualTo(2);
        assertThat(setup.meters())
                .extracting(meter -> meter.id())
                .containsExactlyInAnyOrderElementsOf(Run.table(stream.resolve("meters.csv")).stream()
                        .map(row -> row.get("column"))
                        .toList());
    }
}
