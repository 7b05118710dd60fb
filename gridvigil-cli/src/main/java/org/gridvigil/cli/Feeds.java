package org.gridvigil.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.recording.Recording;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.PmuAddress;
import org.gridvigil.server.internal.source.PmuConnections;
import org.gridvigil.server.internal.source.PmuFeed;
import org.gridvigil.server.internal.source.RecordingFeed;
import org.gridvigil.server.internal.source.SimulationFeed;
import org.gridvigil.server.internal.watch.MonitorDefinition;
import org.gridvigil.simulation.Scenario;

/** Opens a service's sources, with the set-up that {@code detect} would give their readings. */
final class Feeds {
    private static final double SIMULATED_RATE = 8;
    private static final double MIN_PLAYING_RATE = 10;

    private final GridOptions gridOptions;
    private final DetectorChoice detectorChoice;
    private final Terminal terminal;
    private final Consumer<String> warnings;

    record Opened(MonitorDefinition subject, Feed feed) implements AutoCloseable {
        @Override
        public void close() {
            feed.close();
        }
    }

    Feeds(GridOptions gridOptions, DetectorChoice detectorChoice, Terminal terminal, Consumer<String> warnings) {
        this.gridOptions = gridOptions;
        this.detectorChoice = detectorChoice;
        this.terminal = terminal;
        this.warnings = warnings;
    }

    Opened open(List<String> sources, DeviceOptions deviceOptions) throws InterruptedException {
        return sources.isEmpty()
                ? simulation()
                : DeviceOptions.areDevices(sources) ? devices(sources, deviceOptions) : recordings(sources);
    }

    private MonitorDefinition subject(List<Channel> channels, OptionalDouble spacing) {
        return new MonitorDefinition(
                detectorChoice.setup(gridOptions, channels, () -> spacing, terminal, warnings),
                detectorChoice.detector(),
                channels);
    }

    private Opened simulation() {
        double rate = gridOptions.takeRate().orElse(SIMULATED_RATE);
        boolean own = gridOptions.namesGrid() || gridOptions.meterFile().isPresent();
        Scenario demo = own ? null : DemoGrid.scenario();
        gridOptions.defaultTo("ieee118");
        detectorChoice.options().requireNoHistory();
        MonitorDefinition subject = subject(
                demo == null
                        ? gridOptions.channels(warnings)
                        : Channel.unscaled(demo.setup().meters()),
                OptionalDouble.of(Timeline.SYNTHETIC.rowSeconds()));
        return new Opened(
                subject,
                new SimulationFeed(
                        Scenario.of(subject.setup()).with(demo == null ? DemoGrid.attacksAnywhere() : demo.attacks()),
                        DemoGrid.STEPS,
                        rate));
    }

    private Opened recordings(List<String> files) {
        OptionalDouble rate = gridOptions.takeRate();
        gridOptions.grid(warnings);
        Map<String, Channel> channels = new LinkedHashMap<>();
        Consumer<String> ofColumns = files.size() == 1 ? warnings : warning -> {};
        List<RecordingFeed.Part> parts =
                files.stream().map(file -> part(file, channels, ofColumns)).toList();
        OptionalDouble spacing = parts.stream()
                .flatMapToDouble(part -> part.recording().spacing().stream())
                .min();
        // A profile knows the meters in the meter file's order.
        List<Channel> ordered = gridOptions.meterFile().isEmpty()
                ? List.copyOf(channels.values())
                : gridOptions.channels(warnings).stream()
                        .filter(channel -> channels.containsKey(channel.meter().id()))
                        .toList();
        MonitorDefinition subject = subject(ordered, spacing);
        return new Opened(
                subject,
                new RecordingFeed(
                        subject.setup().meters(),
                        parts,
                        () -> files.stream()
                                .map(file -> part(file, channels, warning -> {}))
                                .toList(),
                        rate.orElse(Math.max(MIN_PLAYING_RATE, 1 / spacing.orElse(1)))));
    }

    private RecordingFeed.Part part(String file, Map<String, Channel> channels, Consumer<String> ofColumns) {
        if (file.equals("-") || (Files.exists(Path.of(file)) && !Files.isRegularFile(Path.of(file)))) {
            throw new BadInputException(
                    file
                            + ": a source must be a plain file, which a restart can read again. 'gridvigil detect' watches a pipe.");
        }
        Table table = gridOptions.open(Path.of(file), warnings);
        Columns columns = gridOptions.columns(table, ofColumns);
        return new RecordingFeed.Part(
                table,
                new Recording(table, columns, warnings),
                columns.channels().stream()
                        .map(channel -> channels.computeIfAbsent(channel.meter().id(), id -> channel)
                                .meter())
                        .toList());
    }

    private Opened devices(List<String> sources, DeviceOptions deviceOptions) throws InterruptedException {
        sources.forEach(PmuAddress::parse);
        gridOptions.grid(warnings);
        if (gridOptions.meterFile().isEmpty()) {
            throw new BadInputException(
                    "live sources need --meters, which says what each <station>.<channel>.mag and .ang measures.");
        }
        List<Channel> channels = gridOptions.channels(warnings);
        PmuConnections devices = deviceOptions.connect(sources, warnings);
        try {

            return new Opened(
                    subject(channels, OptionalDouble.of(DeviceOptions.rowSeconds(devices))),
                    new PmuFeed(devices, channels, warnings));
        } catch (RuntimeException e) {
            devices.close();
            throw e;
        }
    }
}
