package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.gridvigil.fleet.internal.Cluster;
import org.gridvigil.fleet.internal.FleetSettings;
import org.gridvigil.io.internal.text.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which fleet is meant, and how its brokers are reached. */
final class KafkaOptions {
    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "A Kafka broker, or several with commas between.")
    private String bootstrap = "";

    @Option(
            names = "--kafka",
            paramLabel = "FILE.properties",
            description = "Kafka's own client settings, such as TLS, SASL and replication.factor.")
    private @Nullable Path file;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The fleet's name, with which its topics begin. Default: gridvigil.")
    private String name = "gridvigil";

    @Option(
            names = "--partitions",
            paramLabel = "COUNT",
            description = "For a new fleet: how many threads can share its areas. Default: 12.")
    private int partitions = 12;

    Cluster connect(Terminal terminal) {
        OptionRange.require("--partitions", partitions, 1, 10_000);
        Cluster cluster = new Cluster(new FleetSettings(name, bootstrap, Optional.ofNullable(file)), partitions);
        if (cluster.isNew()) {
            terminal.note("There was no fleet named " + Text.quote(name) + ", so its topics were made.");
        }
        return cluster;
    }
}
