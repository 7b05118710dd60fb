package org.gridvigil.cli;

import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.Cluster;
import org.gridvigil.fleet.internal.TopicReader;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gridvigil fleet events}. */
@Command(name = "events", description = "Prints the committed events from the start, as JSON lines with an area field.")
final class FleetEventsCommand implements Callable<Integer> {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?)\\s*(ms|s|m|min|h|)");
    private static final Map<String, Double> MILLIS_PER_UNIT = Map.of("ms", 1.0, "m", 6e4, "min", 6e4, "h", 3.6e6);

    @CommandLine.ParentCommand
    private FleetCommand parent;

    @Mixin
    private KafkaOptions kafkaOptions;

    @Option(
            names = "--until-idle",
            paramLabel = "DURATION",
            description =
                    "Ends when nothing has come for so long, such as 10s, and running workers have caught up. Default: never.")
    private @Nullable String untilIdle;

    @Option(names = "--area", paramLabel = "NAME", description = "Prints this area's only. May repeat.")
    private Set<String> areas = new HashSet<>();

    @Option(
            names = "--dead-letters",
            description = "Prints the frames that could not be used instead, each with its reason.")
    private boolean deadLetters;

    @Option(names = "--notices", description = "Prints the notices instead, such as a tap that moves by a step.")
    private boolean notices;

    @Override
    public Integer call() {
        if (notices && deadLetters) {
            throw new BadInputException("--notices and --dead-letters print different things. Give one of them.");
        }
        Optional<Duration> idle = Optional.ofNullable(untilIdle).map(FleetEventsCommand::duration);
        Terminal terminal = parent.terminal();
        try (Cluster cluster = kafkaOptions.connect(terminal);
                TopicReader reader = new TopicReader(cluster, topic(cluster), terminal::warn)) {
            cluster.startHealthChecks(terminal::warn);
            do {
                reader.poll().stream()
                        .filter(json -> areas.isEmpty()
                                || areas.contains(json.path("area").asText()))
                        .forEach(json -> terminal.result(json.toString()));
                terminal.requireOutput();
            } while (idle.filter(reader::isIdleFor).isEmpty());
            if (reader.consumerLag() > 0) {
                terminal.warn("no worker has watched " + Text.count(reader.consumerLag(), "record")
                        + " yet. Start one with 'gridvigil fleet run', or read its log.");
            }
            if (!deadLetters && cluster.hasDeadLetters()) {
                terminal.warn(
                        "some of the fleet's frames could not be used. --dead-letters lists them, with the reasons.");
            }
        }
        return GridVigil.FINISHED;
    }

    private String topic(Cluster cluster) {
        if (notices) {
            return cluster.settings().noticesTopic();
        }
        return deadLetters ? cluster.deadLetters() : cluster.events();
    }

    private static Duration duration(String text) {
        Matcher parts = DURATION.matcher(text.strip());
        if (!parts.matches()) {
            throw new BadInputException(
                    "--until-idle is " + Text.quote(text) + ". Give a duration such as 500ms, 10s or 2m.");
        }
        return Duration.ofMillis(
                Math.round(Double.parseDouble(parts.group(1)) * MILLIS_PER_UNIT.getOrDefault(parts.group(2), 1000.0)));
    }
}
