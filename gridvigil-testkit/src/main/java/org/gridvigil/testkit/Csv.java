package org.gridvigil.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads CSV that has no quoting, so that a test does not rely on the product's reader to check the product's writer. */
public final class Csv {
    private Csv() {}

    /** Returns each row after the header, as a map from the name of a column to its cell. */
    public static List<Map<String, String>> read(Path file) {
        try {
            return parse(Files.readString(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Does the same as {@link #read} for the text of a file. */
    public static List<Map<String, String>> parse(String text) {
        List<String[]> lines = text.lines().map(line -> line.split(",", -1)).toList();
        return lines.stream()
                .skip(1)
                .map(cells -> IntStream.range(0, cells.length)
                        .boxed()
                        .collect(Collectors.toMap(cell -> lines.get(0)[cell], cell -> cells[cell])))
                .toList();
    }
}
