package org.gridvigil.server.internal.watch;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.gridvigil.BadInputException;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.config.ThresholdSearch;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.OpenRecording;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.io.internal.run.UnitWarnings;
import org.gridvigil.io.internal.simulation.DemoScenario;
import org.gridvigil.meter.Meter;
import org.gridvigil.server.internal.source.DeviceRate;
import org.gridvigil.server.internal.source.Feed;
import org.gridvigil.server.internal.source.PmuConnections;
import org.gridvigil.server.internal.source.PmuFeed;
import org.gridvigil.server.internal.source.RecordingFeed;
import org.gridvigil.server.internal.source.SimulationFeed;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.wording.internal.Setting;

/**
 * An open source of readings, with the set-up that a {@link MonitorConfig} gives its meters.
 *
 * @param inputs the files from which the set-up was decided
 */
public record ConfiguredFeed(Feed feed, MonitorDefinition definition, InputFiles inputs) implements AutoCloseable {
    /** Rows a second at which a simulation is played by default. The 576 steps of the demonstration then take 72 s. */
    private static final double DEFAULT_SIMULATION_RATE = 8;

    /** Rows a second. By default a recording is played in real time, but a slow one is sped up to this. */
    private static final double MIN_DEFAULT_REPLAY_RATE = 10;

    /**
     * Simulates attacks on the configured grid, or runs the demonstration if there is neither a grid nor a meter file.
     *
     * @param replayRate the rows to play in a second, which says nothing about their timestamps
     */
    public static ConfiguredFeed simulation(
            MonitorConfig config, OptionalDouble replayRate, ThresholdSearch search, Consumer<String> warnings) {
        Scenario demo = config.grid().isEmpty() && config.meterFile().isEmpty() ? DemoScenario.create() : null;
        InputFiles inputs = new InputFiles(
                config.toBuilder().grid(config.grid().orElse(DemoScenario.GRID)).build(), warnings);
        inputs.requireProfileSuitsSimulation();
        List<Channel> channels =
                demo == null ? inputs.channels() : Channel.unscaled(demo.setup().meters());
        MonitorDefinition definition =
                define(inputs, channels, OptionalDouble.of(Timeline.SYNTHETIC.rowSeconds()), search);
        Scenario scenario =
                Scenario.of(definition.setup()).with(demo == null ? DemoScenario.attacksForAnyGrid() : demo.attacks());
        return new ConfiguredFeed(
                new SimulationFeed(scenario, DemoScenario.STEPS, replayRate.orElse(DEFAULT_SIMULATION_RATE)),
                definition,
                inputs);
    }

    /** Plays recordings, merged by time. {@code replayRate} is as in {@link #simulation}. */
    public static ConfiguredFeed recordings(
            MonitorConfig config,
            List<String> files,
            OptionalDouble replayRate,
            ThresholdSearch search,
            Consumer<String> warnings) {
        InputFiles inputs = new InputFiles(config, warnings);
        Map<String, Channel> found = new LinkedHashMap<>();
        // Each of several files is expected to have only some of the columns, so that is no reason to warn.
        Consumer<String> columnWarnings = files.size() == 1 ? warnings : warning -> {};
        List<RecordingFeed.Part> parts = files.stream()
                .map(file -> openPart(inputs, file, found, columnWarnings))
                .toList();
        OptionalDouble rowSeconds = parts.stream()
                .flatMapToDouble(part -> part.recording().secondsBetweenRows().stream())
                .min();
        // The meters keep the order of the meter file, as they had when a profile was made for them.
        List<Channel> channels = inputs.hasMeterFile()
                ? inputs.channels().stream()
                        .filter(channel -> found.containsKey(channel.meter().id()))
                        .toList()
                : List.copyOf(found.values());
        MonitorDefinition definition = define(inputs, channels, rowSeconds, search);
        Feed feed = new RecordingFeed(
                definition.setup().meters(),
                parts,
                () -> files.stream()
                        .map(file -> openPart(inputs, file, found, warning -> {}))
                        .toList(),
                replayRate.orElse(Math.max(MIN_DEFAULT_REPLAY_RATE, 1 / rowSeconds.orElse(1))));
        return new ConfiguredFeed(feed, definition, inputs);
    }

    /** Watches live devices. {@code connect} is called only after the grid and the meter file have been read. */
    public static ConfiguredFeed devices(
            MonitorConfig config, Supplier<PmuConnections> connect, ThresholdSearch search, Consumer<String> warnings)
            throws InterruptedException {
        InputFiles inputs = new InputFiles(config, warnings);
        inputs.grid();
        if (!inputs.hasMeterFile()) {
            throw new BadInputException("live sources need " + Setting.METER_FILE
                    + ", which says what each <station>.<channel>.mag and .ang measures.");
        }
        List<Channel> channels = inputs.channels();
        PmuConnections devices = connect.get();
        try {
            MonitorDefinition definition =
                    define(inputs, channels, OptionalDouble.of(DeviceRate.rowSeconds(devices)), search);
            return new ConfiguredFeed(new PmuFeed(devices, channels, warnings), definition, inputs);
        } catch (RuntimeException e) {
            devices.close();
            throw e;
        }
    }

    private static MonitorDefinition define(
            InputFiles inputs, List<Channel> channels, OptionalDouble rowSeconds, ThresholdSearch search) {
        SetupResolver resolver = new SetupResolver(inputs);
        return new MonitorDefinition(
                resolver.resolve(channels, () -> rowSeconds, search),
                resolver.detector(),
                channels,
                inputs.profile()
                        .filter(profile -> profile.calibration().checkFailed())
                        .isPresent());
    }

    /** Opens one recording, and adds its meters to {@code found}. Columns of one name in two files are one meter. */
    private static RecordingFeed.Part openPart(
            InputFiles inputs, String file, Map<String, Channel> found, Consumer<String> columnWarnings) {
        Path path = Path.of(file);
        if (file.equals("-") || (Files.exists(path) && !Files.isRegularFile(path))) {
            throw new BadInputException(
                    file
                            + ": a source must be a plain file, which a restart can read again. 'gridvigil detect' watches a pipe.");
        }
        OpenRecording recording = inputs.openRecording(path, columnWarnings);
        List<Meter> meters = recording.channels().stream()
                .map(channel -> found.computeIfAbsent(channel.meter().id(), id -> channel)
                        .meter())
                .toList();
        return new RecordingFeed.Part(recording.table(), recording.recording(), meters);
    }

    /** Returns a new check of the units and signs in the first rows. */
    public UnitWarnings unitWarnings() {
        return new UnitWarnings(definition.setup(), definition.channels(), inputs);
    }

    @Override
    public void close() {
        feed.close();
    }
}
