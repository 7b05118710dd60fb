package org.gridvigil.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code gridvigil fleet}. */
@Command(
        name = "fleet",
        description = "Many areas on Kafka.",
        subcommands = {
            FleetRunCommand.class,
            FleetSendCommand.class,
            FleetEventsCommand.class,
            FleetConsoleCommand.class
        })
final class FleetCommand {
    @CommandLine.ParentCommand
    private GridVigil parent;

    Terminal terminal() {
        return parent.terminal();
    }
}
