package org.gridvigil.io.internal.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.MeterFile;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.simulation.FieldEvent;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** Writes the simulation of an operated grid: the usual files, the events and the true positions, and the history. */
public final class FieldFiles {
    private record Span(long first, long last, FieldEvent event) {}

    private static final int POSITION_DIGITS = 10;

    private final SimulationFiles files;
    private final Scenario scenario;
    private final List<Channel> channels;
    private final int historySteps;
    private final Optional<Scenario> history;
    private final Map<FieldEvent, Long> running = new LinkedHashMap<>();
    private final List<Span> ended = new ArrayList<>();

    /** Takes a number of steps for the history, or 0 for none. */
    public FieldFiles(SimulationFiles files, Scenario scenario, List<Channel> channels, int historySteps) {
        this.files = files;
        this.scenario = scenario;
        this.channels = List.copyOf(channels);
        this.historySteps = historySteps;
        history = historySteps > 0 ? Optional.of(scenario.history(historySteps)) : Optional.empty();
    }

    /** Returns the files that it writes beside those of any simulation. */
    public List<Path> paths() {
        List<Path> paths = new ArrayList<>(List.of(events(), devices()));
        history.ifPresent(earlier -> paths.addAll(List.of(historyReadings(), historyMeters())));
        earlierGrid().filter(MatpowerWriter::canWrite).ifPresent(grid -> paths.add(historyGrid()));
        return paths;
    }

    private Path events() {
        return files.siblingFile("events.csv");
    }

    private Path devices() {
        return files.siblingFile("devices.csv");
    }

    private Path historyReadings() {
        return files.siblingFile("history.csv");
    }

    private Path historyMeters() {
        return files.siblingFile("history-meters.csv");
    }

    private Path historyGrid() {
        return files.siblingFile("history-grid.m");
    }

    /** Returns the grid of the history, if the model update has changed it since. */
    private Optional<Grid> earlierGrid() {
        return history.map(earlier -> earlier.setup().grid())
                .filter(grid -> !grid.branches().equals(scenario.setup().grid().branches()));
    }

    /**
     * Runs the history and then the scenario into the files.
     *
     * @param times gives the time of each row. The scenario's count from 1, and the history's end at 0.
     */
    public void write(long seed, long steps, LongFunction<String> times, Consumer<String> warnings) {
        history.ifPresent(earlier -> writeHistory(earlier, seed, times, warnings));
        Simulation simulation = scenario.start(seed);
        try (TableWriter positions = new TableWriter(devices())) {
            positions.add("time").addAll(simulation.positions().keySet()).endRow();
            files.write(simulation, steps, times, (time, row) -> {}, span -> {}, step -> {
                note(simulation.events(), step);
                positions.add(times.apply(step * scenario.setup().samples()));
                simulation.positions().values().forEach(position -> positions.add(position, POSITION_DIGITS));
                positions.endRow();
            });
        }
        note(List.of(), steps + 1);
        writeEvents();
    }

    private void writeHistory(Scenario earlier, long seed, LongFunction<String> times, Consumer<String> warnings) {
        Setup setup = earlier.setup();
        List<Channel> earlierChannels = new ArrayList<>(channels);
        earlierChannels.addAll(Channel.unscaled(
                setup.meters().subList(channels.size(), setup.meters().size())));
        MeterFile.write(historyMeters(), setup.grid(), earlierChannels);
        earlierGrid().ifPresent(grid -> {
            if (MatpowerWriter.canWrite(grid)) {
                MatpowerWriter.write(historyGrid(), grid);
            } else {
                warnings.accept("a MATPOWER file cannot hold " + grid.name()
                        + ", so the update changes only the meters. Calibrate with the same grid.");
            }
        });
        Simulation simulation = earlier.start(seed);
        long rows = (long) historySteps * setup.samples();
        new SimulationFiles(historyReadings(), setup, earlierChannels)
                .writeReadings(
                        simulation,
                        historySteps,
                        row -> times.apply(row - rows),
                        step -> note(simulation.events(), step - historySteps));
    }

    /** Ends the spans of the events that have stopped, and starts spans for new ones. */
    private void note(List<FieldEvent> now, long step) {
        running.forEach((event, first) -> {
            if (!now.contains(event)) {
                ended.add(new Span(first, step - 1, event));
            }
        });
        running.keySet().retainAll(now);
        now.forEach(event -> running.putIfAbsent(event, step));
    }

    private void writeEvents() {
        ended.sort(Comparator.comparingLong(Span::first));
        try (TableWriter table = new TableWriter(events())) {
            table.addAll(List.of("first_step", "last_step", "effect", "where", "detail"))
                    .endRow();
            ended.forEach(span -> table.add(span.first())
                    .add(span.last())
                    .add(span.event().effect().label())
                    .add(span.event().where())
                    .add(span.event().detail())
                    .endRow());
        }
    }
}
