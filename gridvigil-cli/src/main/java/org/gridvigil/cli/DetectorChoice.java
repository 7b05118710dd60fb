package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.io.config.MonitorConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose one detector and set its thresholds. */
final class DetectorChoice {

    @Option(
            names = "--detector",
            paramLabel = "NAME",
            completionCandidates = DetectorNames.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: vigil.")
    private @Nullable String name;

    @Mixin
    private DetectorOptions options;

    MonitorConfig.Builder addTo(MonitorConfig.Builder builder) {
        Optional.ofNullable(name).ifPresent(builder::detector);
        return options.addTo(builder);
    }

    Stream<Path> inputs() {
        return options.inputs();
    }
}
