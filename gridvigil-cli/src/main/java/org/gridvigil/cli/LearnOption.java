package org.gridvigil.cli;

import java.util.Optional;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.run.LearningPeriod;
import org.gridvigil.io.internal.run.StartLearning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that calibrates on the start of the data. */
final class LearnOption {

    @Option(
            names = "--learn",
            paramLabel = "ROWS|DURATION",
            description = "Calibrates on so much of the start, such as 600 or 40s, and watches the rest.")
    private @Nullable String text;

    /** Returns the period, if one was given, and refuses settings that rule it out. */
    Optional<LearningPeriod> period(MonitorConfig config) {
        Optional<LearningPeriod> period = Optional.ofNullable(text).map(LearningPeriod::parse);
        if (period.isPresent()) {
            StartLearning.requirePossible(config);
        }
        return period;
    }
}
