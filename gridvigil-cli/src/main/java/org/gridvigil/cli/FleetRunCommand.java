package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.gridvigil.fleet.internal.Cluster;
import org.gridvigil.fleet.internal.worker.Worker;
import org.gridvigil.fleet.internal.worker.WorkerCounts;
import org.gridvigil.server.internal.http.Endpoint;
import org.gridvigil.server.internal.http.Metrics;
import org.gridvigil.server.internal.http.WebServer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gridvigil fleet run}. */
@Command(name = "run", description = "One worker. Start as many as the areas need, on any machines.")
final class FleetRunCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    private FleetCommand parent;

    @Mixin
    private KafkaOptions kafkaOptions;

    @Option(
            names = "--areas",
            required = true,
            paramLabel = "DIR",
            description = "Has a folder for each area, with a file named options: the shared options, one word a line.")
    private Path areas = Path.of("");

    @Option(
            names = "--state-dir",
            required = true,
            paramLabel = "DIR",
            description = "This worker's own folder for Kafka Streams. Nothing is lost with it.")
    private Path stateFolder = Path.of("");

    @Option(names = "--threads", paramLabel = "COUNT", description = "Threads that watch areas. Default: one a core.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    private ListenOptions listenOptions;

    @Override
    public Integer call() {
        OptionRange.require("--threads", threads, 1, 1024);
        Terminal terminal = parent.terminal();
        AreaFolder folder = new AreaFolder(areas, terminal);
        folder.check();
        Endpoint endpoint = listenOptions.endpoint(0, terminal::warn);
        return GracefulShutdown.run(terminal, stopping -> {
            try (Cluster cluster = kafkaOptions.connect(terminal);
                    Worker worker = new Worker(cluster, folder::area, stateFolder, threads, terminal::warn);
                    WebServer server = new WebServer(endpoint, worker::problem, metrics(worker), terminal::warn)) {
                cluster.startHealthChecks(terminal::warn);
                terminal.result("Health and metrics: " + server.url() + "healthz and /metrics");
                worker.run(stopping, terminal::note);
            }
        });
    }

    private static Metrics metrics(Worker worker) {
        Metrics metrics = new Metrics();
        WorkerCounts counts = worker.counts();
        metrics.counter("frames", "Frames that were watched", counts.frames()::doubleValue);
        metrics.counter("frames.repeated", "Records that had been sent before", counts.repeated()::doubleValue);
        metrics.counter("dead.letters", "Records that could not be used", counts.deadLetters()::doubleValue);
        metrics.counter("events", "Events that were given", counts.events()::doubleValue);
        metrics.counter(
                "state.written.bytes",
                "State written to the changelog, before compression",
                counts.stateBytes()::doubleValue);
        metrics.gauge("areas", "Areas that are watched here", counts.areas()::doubleValue);
        metrics.gauge(
                "areas.suspended", "Areas here whose saved monitor cannot run", counts.suspendedAreas()::doubleValue);
        metrics.gauge("frames.backlog", "Records that this worker has yet to fetch", worker::backlog);
        return metrics;
    }
}
