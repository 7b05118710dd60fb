package org.gridvigil.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** An area's {@code options} file, which holds the same options as {@code detect} takes. */
final class AreaOptions {
    private static final Set<String> PATH_OPTIONS = Set.of("--grid", "--meters", "--profile");

    @Mixin
    private GridOptions gridOptions;

    @Mixin
    private DetectorChoice detectorChoice;

    private AreaOptions() {}

    /** Reads the file, but not the files that it names. */
    static MonitorConfig read(Path file) {
        List<String> words = new ArrayList<>();
        TextFiles.read(file)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .flatMap(line -> line.startsWith("--") ? Stream.of(line.split("\\s*=\\s*|\\s+", 2)) : Stream.of(line))
                .forEach(word -> words.add(words.isEmpty() ? word : resolve(file, words.get(words.size() - 1), word)));
        AreaOptions area = new AreaOptions();
        try {
            new CommandLine(area)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setExpandAtFiles(false)
                    .parseArgs(words.toArray(String[]::new));
        } catch (CommandLine.ParameterException e) {
            throw new BadInputException(
                    file + ": " + e.getMessage() + ". It takes the shared options, one word a line.", e);
        }
        if (!area.gridOptions.namesGrid()) {
            throw new BadInputException(
                    file + ": --grid is missing. Add it, and on the next line a grid's file or name.");
        }
        try {
            return area.detectorChoice.addTo(area.gridOptions.builder()).build();
        } catch (BadInputException e) {
            throw e.at(file.toString());
        }
    }

    /** Returns an option's value, with a path taken relative to the area's folder. */
    private static String resolve(Path file, String option, String word) {
        if (!PATH_OPTIONS.contains(option)
                || (option.equals("--grid") && Grids.BUILT_IN.contains(word.toLowerCase(Locale.ROOT)))) {
            return word;
        }
        if (word.indexOf(0) >= 0 || !Files.exists(file.resolveSibling(word))) {
            throw new BadInputException(file + ": " + option + " names " + Text.quote(word)
                    + ", which does not exist. Paths start from the area's folder.");
        }
        return file.resolveSibling(word).toString();
    }
}
