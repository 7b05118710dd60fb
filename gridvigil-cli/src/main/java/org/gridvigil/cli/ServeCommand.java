package org.gridvigil.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.config.ThresholdSearch;
import org.gridvigil.io.internal.output.NoticeFile;
import org.gridvigil.io.internal.run.LearningPeriod;
import org.gridvigil.io.internal.run.UnitWarnings;
import org.gridvigil.server.internal.Service;
import org.gridvigil.server.internal.Warnings;
import org.gridvigil.server.internal.source.PmuAddress;
import org.gridvigil.server.internal.store.EvidenceStore;
import org.gridvigil.server.internal.watch.ConfiguredFeed;
import org.gridvigil.server.internal.watch.LearnedStart;
import org.gridvigil.server.internal.watch.MonitorLoop;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gridvigil serve}. */
@Command(
        name = "serve",
        description = "The live service and its console. With no --source, it watches a simulated grid.",
        footer = "%nOptions can also come from a file: gridvigil serve @FILE")
final class ServeCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    private GridVigil parent;

    @Option(
            names = "--source",
            paramLabel = "SOURCE",
            description = "A recording, tcp://host:port/idcode or udp://host:port/idcode. May repeat.")
    private List<String> sources = new ArrayList<>();

    @Mixin
    private GridOptions gridOptions;

    @Mixin
    private DetectorChoice detectorChoice;

    @Mixin
    private LearnOption learnOption;

    @Mixin
    private DeviceOptions deviceOptions;

    @Mixin
    private ConsoleOptions consoleOptions;

    @Option(
            names = "--evidence-days",
            paramLabel = "DAYS",
            description = "How long the readings around incidents, and the notices, are kept. Default: 90.")
    private long evidenceDays = EvidenceStore.Retention.DEFAULT_DAYS;

    @Option(
            names = "--evidence-limit",
            paramLabel = "MB",
            description = "How much of them is kept; the oldest go first. Default: 2000.")
    private long evidenceMegabytes = EvidenceStore.Retention.DEFAULT_MEGABYTES;

    @Option(
            names = "--notices",
            paramLabel = "FILE.jsonl",
            description = "Writes the stored notices to this file at the start, and then each new one.")
    private @Nullable Path noticesFile;

    @Option(
            names = "--accept-changes",
            description =
                    "If the set-up or the recording is not the store's, keeps its incidents and starts a new monitor.")
    private boolean acceptChanges;

    @Override
    public Integer call() {
        OptionRange.require("--evidence-days", evidenceDays, 1, 36_500);
        OptionRange.require("--evidence-limit", evidenceMegabytes, 1, 100_000_000);
        return GracefulShutdown.run(parent.terminal(), stopping -> {
            if (!sources.isEmpty() || consoleOptions.namesFolder()) {
                serve(Path.of("gridvigil-data"), stopping);
            } else {
                try (TemporaryFolder temporary = new TemporaryFolder()) {
                    serve(temporary.path(), stopping);
                }
            }
        });
    }

    private void serve(Path defaultFolder, BooleanSupplier stopping) throws InterruptedException {
        Terminal terminal = parent.terminal();
        Warnings warnings = new Warnings(terminal::warn);
        MonitorConfig config = detectorChoice.addTo(gridOptions.builder()).build();
        Optional<LearningPeriod> period = learnOption.period(config);
        if (period.isPresent() && sources.isEmpty()) {
            throw new BadInputException(
                    "--learn needs real readings, and the simulated grid has attacks. Add --source.");
        }
        EvidenceStore.Retention retention =
                new EvidenceStore.Retention(Duration.ofDays(evidenceDays), evidenceMegabytes * 1_000_000);
        try (Service service = consoleOptions.open(defaultFolder, sources.isEmpty(), warnings);
                ConfiguredFeed opened = openSources(config, warnings)) {

            MonitorLoop loop = period.isEmpty()
                    ? new MonitorLoop(
                            service.store(), opened.definition(), opened.feed(), retention, acceptChanges, warnings)
                    : new LearnedStart(service.store(), opened, period.get(), config.rowsPerSecond(), terminal::note)
                            .start(retention, acceptChanges, stopping)
                            .orElse(null);
            if (loop == null) {
                return;
            }
            try (NoticeFile notices = openNotices(service)) {
                Optional.ofNullable(notices).ifPresent(loop::copyNoticesTo);
                watch(service, loop, opened, stopping);
            }
        }
    }

    private @Nullable NoticeFile openNotices(Service service) {
        if (noticesFile == null) {
            return null;
        }
        OutputFiles.check(
                Stream.of(
                                DeviceOptions.areDevices(sources)
                                        ? Stream.<Path>empty()
                                        : sources.stream().map(Path::of),
                                gridOptions.inputs().stream(),
                                detectorChoice.inputs(),
                                Stream.of(service.store().file()))
                        .flatMap(Function.identity())
                        .toList(),
                List.of(noticesFile));
        return new NoticeFile(noticesFile);
    }

    private void watch(Service service, MonitorLoop loop, ConfiguredFeed opened, BooleanSupplier stopping)
            throws InterruptedException {
        Terminal terminal = parent.terminal();
        String url = service.serve(loop, opened.feed());
        if (sources.isEmpty()) {
            terminal.note("Watching a SIMULATED grid with occasional attacks. --source names real readings.");
        }
        long resumed = loop.live().steps();
        if (resumed > 0) {
            terminal.note("Going on after step " + resumed + ".");
        }
        terminal.result("Console: " + url);
        UnitWarnings unitWarnings = opened.unitWarnings();
        service.run(loop, stopping, resumed > 0 || sources.isEmpty() ? row -> {} : unitWarnings::add);
    }

    private ConfiguredFeed openSources(MonitorConfig config, Warnings warnings) throws InterruptedException {
        ThresholdSearch search = SimulationThreads.thresholdSearch(parent.terminal());
        if (DeviceOptions.areDevices(sources)) {
            sources.forEach(PmuAddress::parse);
            return ConfiguredFeed.devices(config, () -> deviceOptions.connect(sources, warnings), search, warnings);
        }
        MonitorConfig replay =
                detectorChoice.addTo(gridOptions.builderWithoutRate()).build();
        return sources.isEmpty()
                ? ConfiguredFeed.simulation(replay, config.rowsPerSecond(), search, warnings)
                : ConfiguredFeed.recordings(replay, sources, config.rowsPerSecond(), search, warnings);
    }
}
