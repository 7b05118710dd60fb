package org.gridvigil.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.gridvigil.fleet.internal.Cluster;
import org.gridvigil.fleet.internal.TopicReader;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.server.internal.Service;
import org.gridvigil.server.internal.Warnings;
import org.gridvigil.server.internal.source.SourceHealth;
import org.gridvigil.server.internal.store.EvidenceStore;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code gridvigil fleet console}. */
@Command(name = "console", description = "The console, the API and alerts for the fleet's incidents, by area.")
final class FleetConsoleCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    private FleetCommand parent;

    @Mixin
    private KafkaOptions kafkaOptions;

    @Mixin
    private ConsoleOptions consoleOptions;

    @Override
    public Integer call() {
        Terminal terminal = parent.terminal();
        Warnings warnings = new Warnings(terminal::warn);
        return GracefulShutdown.run(terminal, stopping -> {
            try (Service service = consoleOptions.open(Path.of("gridvigil-fleet-data"), false, warnings);
                    Cluster cluster = kafkaOptions.connect(terminal);
                    TopicReader reader = new TopicReader(cluster, cluster.events(), warnings);
                    TopicReader notices =
                            new TopicReader(cluster, cluster.settings().noticesTopic(), warnings);
                    TopicReader statuses =
                            new TopicReader(cluster, cluster.settings().statusesTopic(), warnings)) {
                String noticesTopicId = notices.topicId();
                cluster.startHealthChecks(warnings);
                terminal.result("Console: " + service.serveFleet(() -> List.of(health(cluster))));
                while (!stopping.getAsBoolean()) {
                    Optional.of(reader.poll())
                            .filter(events -> !events.isEmpty())
                            .ifPresent(service.store()::addFromFleet);
                    NavigableMap<Long, ObjectNode> arrived = notices.pollArrived();
                    if (!arrived.isEmpty()) {
                        service.store().addNoticesFromFleet(noticesTopicId, arrived);
                        service.store().notices().prune(EvidenceStore.Retention.DEFAULT);
                    }
                    statuses.pollArrived().values().forEach(service.areaStatuses()::add);
                    service.markAlive();
                }
            }
        });
    }

    /** Reports the source as down if no worker runs, because the lack of events would otherwise look like a healthy grid. */
    private static SourceHealth health(Cluster cluster) {
        OptionalInt workerThreads = cluster.workerThreads();
        Optional<String> problem = cluster.problem()
                .or(() -> Optional.of("no worker is running").filter(none -> workerThreads.orElse(1) == 0));
        return new SourceHealth(
                cluster.events(),
                problem.isPresent() ? SourceHealth.State.DOWN : SourceHealth.State.UP,
                problem.orElse(
                        workerThreads.isPresent()
                                ? Text.count(workerThreads.getAsInt(), "worker thread")
                                : "connected"),
                List.of(),
                Map.of());
    }
}
