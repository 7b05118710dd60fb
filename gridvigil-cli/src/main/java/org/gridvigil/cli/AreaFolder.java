package org.gridvigil.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.worker.Area;
import org.gridvigil.fleet.internal.worker.ConfiguredArea;
import org.gridvigil.fleet.internal.worker.SharedThresholds;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.text.Text;

/**
 * The folder of a fleet's areas. An area is read when its first frame arrives, so areas can be added while the worker
 * runs. Thread-safe.
 */
final class AreaFolder {
    /** An area whose files cannot be read is tried again after this time, and not for each of its frames. */
    private static final long RETRY_NANOS = 10_000_000_000L;

    private final Path folder;
    private final Terminal terminal;
    private final Map<String, Area> areas = new ConcurrentHashMap<>();
    private final Map<String, Failure> failures = new ConcurrentHashMap<>();
    private final SharedThresholds thresholds;

    private record Failure(BadInputException error, long nanoTime) {}

    AreaFolder(Path folder, Terminal terminal) {
        this.folder = folder;
        this.terminal = terminal;
        thresholds = new SharedThresholds(SimulationThreads.thresholdSearch(terminal));
    }

    /** Warns of each area whose options cannot be read. Refuses the folder if it has no usable area. */
    void check() {
        List<String> names;
        try (Stream<Path> entries = Files.list(folder)) {
            names = entries.filter(Files::isDirectory)
                    .map(entry -> String.valueOf(entry.getFileName()))
                    .filter(name -> !name.startsWith("."))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new BadInputException(
                    "--areas: " + folder
                            + " is not a folder that can be read. Name the one that has a folder for each area.",
                    e);
        }
        int usable = 0;
        for (String name : names) {
            try {
                read(name);
                usable++;
            } catch (BadInputException e) {
                terminal.warn(e.getMessage() + " Until then, the area's frames become dead letters.");
            }
        }
        if (usable == 0) {
            throw new BadInputException("--areas: " + folder
                    + " has no usable area. An area is a folder in it, with a file named options.");
        }
    }

    Area area(String name) {
        if (name.isEmpty()) {
            throw new BadInputException("the record has no key. Its key must be its area's name.");
        }
        if (!name.matches("[^./\\\\\\p{Cntrl}][^/\\\\\\p{Cntrl}]{0,199}") || !isFolder(name)) {
            throw new BadInputException("there is no area " + Text.quote(name)
                    + ". Add its folder to --areas on every worker, or correct the name.");
        }
        Failure failure = failures.get(name);
        if (failure != null && System.nanoTime() - failure.nanoTime < RETRY_NANOS) {
            throw failure.error;
        }
        try {
            Area area = Objects.requireNonNullElseGet(
                    areas.get(name),
                    () -> new ConfiguredArea(
                            read(name),
                            thresholds,
                            warning -> terminal.warn("area " + Text.quote(name) + ": " + warning)));
            areas.put(name, area);
            return area;
        } catch (BadInputException e) {
            failures.put(name, new Failure(e, System.nanoTime()));
            throw e;
        }
    }

    private boolean isFolder(String name) {
        try {
            return Files.isDirectory(folder.resolve(name));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private MonitorConfig read(String name) {
        return AreaOptions.read(folder.resolve(name).resolve("options"));
    }
}
