package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.gridvigil.io.internal.text.TextFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadingOptionsTest {
    private static final Path RECORDING = GoldenFiles.path("unit/measurements.csv");

    @TempDir
    private Path folder;

    private Path file(String name, String text) {
        TextFiles.write(folder.resolve(name), text);
        return folder.resolve(name);
    }

    @Test
    void aHistoriansExportGivesTheEventsOfTheCleanFile() {
        List<String[]> lines = TextFiles.read(RECORDING)
                .lines()
                .map(line -> line.split(",", -1))
                .toList();
        String[] header = lines.get(0);
        StringBuilder export = new StringBuilder("Export\r\nTag;Quality;Timestamp;Value\r\n");
        for (int column = 1; column < header.length; column++) {
            for (String[] row : lines.subList(1, lines.size())) {
                export.append(String.join(";", header[column], "A", row[0], row[column].replace('.', ',')) + "\r\n");
            }
        }
        String options = "--grid paper14 --format jsonl";
        String clean = Run.of("detect", RECORDING, options).succeeded().out();
        Path file = file("long.csv", export.toString());
        Run.of("detect", file, options).refused("long.csv, line 3, column 2 (Quality)", "--good-quality");
        assertThat(Run.of("detect", file, options, "--good-quality A,B")
                        .succeeded()
                        .out())
                .contains("alarm")
                .isEqualTo(clean);
        ByteArrayInputStream in = new ByteArrayInputStream(export.toString().getBytes(StandardCharsets.UTF_16LE));
        assertThat(Run.reading(in, new StringWriter(), "detect -", options, "--good-quality A")
                        .succeeded()
                        .out())
                .isEqualTo(clean);
    }

    @Test
    void theOptionsReachALoadFile() {
        Path loads = file("loads.csv", "time;North\n01/07/2019 00:00;1.500\n01/07/2019 00:05;-9999\n");
        Path out = folder.resolve("m.csv");
        Object[] command = {"simulate --grid ieee14 --steps 2 --load", loads, "--out", out};
        Run.of(command, "--missing -9999").refused("loads.csv, line 2", "--decimal");
        Run.of(command, "--missing -9999 --decimal comma").refused("loads.csv", "--date-order");
        Run.of(command, "--missing -9999 --decimal comma --date-order mdy").succeeded();
        assertThat(Run.table(out).get(1).get("time")).isEqualTo("2019-01-07T00:05:00Z");
        assertThat(Double.parseDouble(Run.table(out).get(1).get("P:1-2"))).isBetween(1.0, 2.0);
    }

    @Test
    void refusesAnEncodingThatDoesNotExist() {
        Run.of("detect", RECORDING, "--grid paper14 --encoding klingon").refused("--encoding", "'klingon'");
    }
}
