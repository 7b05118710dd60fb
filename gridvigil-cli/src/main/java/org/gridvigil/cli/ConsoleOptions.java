package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.server.internal.Secrets;
import org.gridvigil.server.internal.Service;
import org.gridvigil.server.internal.Warnings;
import org.gridvigil.server.internal.alert.Destination;
import org.gridvigil.server.internal.alert.Syslog;
import org.gridvigil.server.internal.alert.Webhook;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a console: its store, its alerts and its address. */
final class ConsoleOptions {
    private static final int DEFAULT_PORT = 8080;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description =
                    "The folder of the incident store. Default: gridvigil-data; gridvigil-fleet-data for a fleet; a temporary one for a simulation.")
    private @Nullable Path data;

    @Mixin
    private ListenOptions listenOptions;

    @Option(
            names = "--webhook",
            paramLabel = "URL",
            description = "Posts each event here, until it is taken. May repeat. Put a secret URL in an @FILE.")
    private List<String> webhooks = new ArrayList<>();

    @Option(
            names = "--webhook-token-file",
            paramLabel = "FILE",
            description = "Holds a bearer token for the webhooks. Default: the variable GRIDVIGIL_WEBHOOK_TOKEN.")
    private @Nullable Path webhookTokenFile;

    @Option(
            names = "--syslog",
            paramLabel = "URL",
            description = "Sends each event in CEF to udp://host:port or tcp://host:port. May repeat.")
    private List<String> syslogAddresses = new ArrayList<>();

    @Option(names = "--alert-notices", description = "Sends notices to the webhooks and to syslog, as well as events.")
    private boolean alertNotices;

    boolean namesFolder() {
        return data != null;
    }

    /** Opens the store, in {@code defaultFolder} unless an option names another. */
    Service open(Path defaultFolder, boolean simulated, Warnings warnings) {
        Optional<String> token = Secrets.read(webhookTokenFile, "GRIDVIGIL_WEBHOOK_TOKEN");
        List<Destination> alerts = Stream.<Destination>concat(
                        webhooks.stream().distinct().map(address -> new Webhook(address, token, simulated)),
                        syslogAddresses.stream().distinct().map(address -> new Syslog(address, simulated)))
                .toList();
        if (alertNotices && alerts.isEmpty()) {
            throw new BadInputException("--alert-notices has nowhere to send them. Add --webhook or --syslog.");
        }
        Service service = new Service(
                data == null ? defaultFolder : data, listenOptions.endpoint(DEFAULT_PORT, warnings), alerts, warnings);
        if (alertNotices) {
            service.alertNotices();
        }
        return service;
    }
}
