package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.grid.Grids;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what is watched: the grid, its meters and their model. */
final class GridOptions {
    @Option(
            names = "--grid",
            paramLabel = "GRID",
            completionCandidates = BuiltInGrids.class,
            description =
                    "A MATPOWER, PSS/E, CGMES, UCTE, IEEE CDF or XIIDM file, or paper14, ieee14, ieee30, ieee57, ieee118 or ieee300.")
    private String gridName = "";

    @Option(
            names = "--couplers",
            description =
                    "In a node-breaker XIIDM or CGMES grid, makes each busbar a bus and each bus coupler a branch.")
    private boolean couplers;

    @Option(
            names = "--meters",
            paramLabel = "FILE",
            description =
                    "A meter file: column,meter,unit,sigma, and any of scale,offset,device,deadband,accuracy. Without one, a recording's columns are meter names such as P:4-7, per unit.")
    private @Nullable Path meterFile;

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description = "ac, dc or unit. Default: dc if there are only P and A meters, else ac.")
    private @Nullable ModelKind model;

    @Option(names = "--samples", paramLabel = "ROWS", description = "Rows that form one interval. Default: 1.")
    private @Nullable Integer samples;

    @Option(
            names = "--sigma",
            paramLabel = "PU",
            description = "Noise of the meters that state none, per unit. Default: 0.01.")
    private @Nullable Double sigma;

    @Option(
            names = "--process-sigma",
            paramLabel = "RAD",
            description = "Each angle's move per interval. The paper's detectors need it.")
    private @Nullable Double processSigma;

    @Option(
            names = "--no-zero-injections",
            description = "Do not take the injection of a bus with no load and no generator to be zero.")
    private boolean noZeroInjections;

    @Option(
            names = "--rate",
            paramLabel = "ROWS",
            description = "Rows a second, where no timestamps say so. For serve, the pace at which a file is played.")
    private @Nullable Double rate;

    @Mixin
    private ReadingOptions readingOptions;

    /** The built-in grids' names, for completion. */
    static final class BuiltInGrids implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Grids.BUILT_IN.iterator();
        }
    }

    /** Returns a builder with the options that were given. */
    MonitorConfig.Builder builder() {
        MonitorConfig.Builder builder = builderWithoutRate();
        Optional.ofNullable(rate).ifPresent(builder::rowsPerSecond);
        return builder;
    }

    /** Leaves out {@code --rate}, for a replay. There it sets the speed, and not the time between the rows. */
    MonitorConfig.Builder builderWithoutRate() {
        MonitorConfig.Builder builder = MonitorConfig.builder();
        if (namesGrid()) {
            builder.grid(gridName);
        }
        Optional.ofNullable(meterFile).ifPresent(builder::meterFile);
        Optional.ofNullable(model).ifPresent(builder::model);
        Optional.ofNullable(samples).ifPresent(builder::samples);
        Optional.ofNullable(sigma).ifPresent(builder::sigma);
        Optional.ofNullable(processSigma).ifPresent(builder::processSigma);
        builder.couplers(couplers).zeroInjections(!noZeroInjections);
        return readingOptions.addTo(builder);
    }

    boolean namesGrid() {
        return !gridName.isEmpty();
    }

    /** Returns the files that these options name, which no output may overwrite. */
    List<Path> inputs() {
        return Stream.concat(Stream.of(Path.of(gridName)), Stream.ofNullable(meterFile))
                .toList();
    }
}
