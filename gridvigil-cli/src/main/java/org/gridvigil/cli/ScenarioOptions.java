package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.simulation.SimulatedLoad;
import org.gridvigil.simulation.Field;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a simulated grid moves. */
final class ScenarioOptions {

    @Option(
            names = "--load",
            paramLabel = "FILE|synthetic",
            description =
                    "Moves the load, as a CSV file of zone loads says or on a synthetic daily cycle. Default: the paper's random walk if there is a process sigma, else synthetic.")
    private @Nullable String load;

    @Option(
            names = "--turn",
            paramLabel = "RAD",
            description = "Turns all measured angles by this much a row, as off nominal frequency. Default: 0.")
    private double turn;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same results. Default: 1.")
    private long seed = 1;

    long seed() {
        return seed;
    }

    Stream<Path> inputs() {
        return Stream.ofNullable(load)
                .filter(name -> !name.equals(SimulatedLoad.SYNTHETIC))
                .map(Path::of);
    }

    SimulatedLoad load(InputFiles inputs) {
        return load(inputs, Optional.empty());
    }

    SimulatedLoad load(InputFiles inputs, Optional<Field> field) {
        return new SimulatedLoad(inputs, Optional.ofNullable(load), turn, field);
    }
}
