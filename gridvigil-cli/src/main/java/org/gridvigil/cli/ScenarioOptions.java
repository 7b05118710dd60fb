package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.recording.LoadFile;
import org.gridvigil.io.internal.recording.Timeline;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.simulation.LoadShape;
import org.gridvigil.simulation.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say how a simulated grid moves. */
final class ScenarioOptions {
    private static final String SYNTHETIC = "synthetic";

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

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    private @Nullable LoadFile loaded;

    long seed() {
        return seed;
    }

    Stream<Path> inputs() {
        return Stream.ofNullable(load).filter(name -> !name.equals(SYNTHETIC)).map(Path::of);
    }

    private Optional<LoadFile> loadFile() {
        if (loaded == null) {
            loaded = inputs().findFirst().map(this::read).orElse(null);
        }
        return Optional.ofNullable(loaded);
    }

    /** Every command that simulates has the grid's options too, and they say how tables are read. */
    private LoadFile read(Path file) {
        Dialect dialect = command.mixins().values().stream()
                .map(CommandSpec::userObject)
                .filter(GridOptions.class::isInstance)
                .map(options -> ((GridOptions) options).dialect())
                .findFirst()
                .orElseThrow();
        return LoadFile.read(file, dialect, ((GridVigil) command.root().userObject()).terminal()::warn);
    }

    Scenario clean(Setup setup) {
        if (!Double.isFinite(turn)) {
            throw new BadInputException("--turn is " + turn + ". Give a finite number of radians.");
        }
        return (load == null
                        ? Scenario.of(setup)
                        : Scenario.movingLoad(
                                setup, loadFile().map(LoadFile::shape).orElseGet(LoadShape::synthetic)))
                .turningBy(turn);
    }

    /** Returns the simulated rows' times. A random walk has none, unless {@code --rate} gives it some. */
    Optional<Timeline> timeline(Setup setup, GridOptions gridOptions) {
        Optional<Timeline> own = loadFile().isPresent()
                ? loadFile().get().timeline()
                : Optional.of(Timeline.SYNTHETIC)
                        .filter(synthetic ->
                                load != null || setup.processSigma().isEmpty());
        return gridOptions
                .spacing(() -> own.stream().mapToDouble(Timeline::rowSeconds).findFirst())
                .stream()
                .mapToObj(seconds -> new Timeline(own.orElse(Timeline.SYNTHETIC).start(), seconds))
                .findFirst();
    }

    OptionalDouble rowSeconds(Setup setup, GridOptions gridOptions) {
        return timeline(setup, gridOptions).stream()
                .mapToDouble(Timeline::rowSeconds)
                .findFirst();
    }
}
