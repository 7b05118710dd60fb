package org.gridvigil.fleet.internal.worker;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.config.SetupResolver;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.MissingMarks;
import org.jspecify.annotations.Nullable;

/** An area whose set-up is decided by a {@link MonitorConfig}. Thread-safe. */
public final class ConfiguredArea implements Area {
    private final InputFiles inputs;
    private final SetupResolver resolver;
    private final DetectorFactory detector;
    private final SharedThresholds thresholds;
    private final MissingMarks missing;

    /** The latest columns, with a supplier that returns their set-up or throws the error that they caused. */
    private Map.@Nullable Entry<FrameColumns, Supplier<Setup>> latest;

    /** Reads the area's files at once, so that an error in them is not later mistaken for a change of the set-up. */
    public ConfiguredArea(MonitorConfig config, SharedThresholds thresholds, Consumer<String> warnings) {
        this.thresholds = thresholds;
        inputs = new InputFiles(config, warnings);
        inputs.channels();
        inputs.profile();
        resolver = new SetupResolver(inputs);
        detector = resolver.detector();
        missing = new MissingMarks(config.missingValues());
    }

    @Override
    public synchronized Columns columns(Heading heading) {
        return inputs.columns(heading, warning -> {});
    }

    /** The latest result is kept, even an error, because finding it can take longer than a Kafka transaction may last. */
    @Override
    public synchronized Setup setup(FrameColumns columns) {
        if (latest == null || !latest.getKey().equals(columns)) {
            try {
                Setup setup = resolve(columns);
                latest = Map.entry(columns, () -> setup);
            } catch (BadInputException e) {
                latest = Map.entry(columns, () -> {
                    throw e;
                });
            }
        }
        return latest.getValue().get();
    }

    private Setup resolve(FrameColumns columns) {
        List<Channel> channels = columns.partial() && inputs.hasMeterFile()
                ? inputs.channels()
                : inputs.columns(columns, inputs.warnings()).channels();
        return resolver.resolve(channels, columns::rowSeconds, thresholds.searchFor(inputs.config(), columns));
    }

    @Override
    public DetectorFactory detector() {
        return detector;
    }

    @Override
    public synchronized boolean profileCheckFailed() {
        return inputs.profile()
                .filter(profile -> profile.calibration().checkFailed())
                .isPresent();
    }

    @Override
    public MissingMarks missing() {
        return missing;
    }
}
