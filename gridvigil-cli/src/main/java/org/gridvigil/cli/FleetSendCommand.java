package org.gridvigil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.fleet.internal.Cluster;
import org.gridvigil.fleet.internal.FrameSender;
import org.gridvigil.fleet.internal.RecordingFrames;
import org.gridvigil.fleet.internal.ScanFrames;
import org.gridvigil.fleet.internal.format.FrameRecord;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.config.InputFiles;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.server.internal.source.DeviceRate;
import org.gridvigil.server.internal.source.PmuAddress;
import org.gridvigil.server.internal.source.PmuConnections;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gridvigil fleet send}. */
@Command(name = "send", description = "Publishes a recording, or live devices, as one area's frames.")
final class FleetSendCommand implements Callable<Integer> {
    @CommandLine.ParentCommand
    private FleetCommand parent;

    @Parameters(
            arity = "0..*",
            paramLabel = "FILE",
            description =
                    "A recording, - for standard input, or devices: tcp://host:port/idcode or udp://host:port/idcode.")
    private List<String> files = new ArrayList<>();

    @Option(names = "--source", paramLabel = "SOURCE", description = "The same, as serve takes it. May repeat.")
    private List<String> sources = new ArrayList<>();

    @Mixin
    private KafkaOptions kafkaOptions;

    @Option(
            names = "--area",
            required = true,
            paramLabel = "NAME",
            description = "The name of the area's folder on the workers.")
    private String area = "";

    @Option(
            names = "--rate",
            paramLabel = "ROWS",
            description = "Rows a second for a recording. Default: as fast as Kafka takes them.")
    private double rate = Double.POSITIVE_INFINITY;

    @Option(
            names = "--stream",
            paramLabel = "NAME",
            description = "Rows of one stream count once. Default: a recording is known by its columns and first row.")
    private String stream = "";

    @Option(names = "--continues", description = "More of the recording will follow, so its end is not marked.")
    private boolean continues;

    @Mixin
    private ReadingOptions readingOptions;

    @Mixin
    private DeviceOptions deviceOptions;

    @Override
    public Integer call() {
        List<String> all = Stream.concat(files.stream(), sources.stream()).toList();
        if (!(rate > 0)) {
            throw new BadInputException("--rate is " + rate + ". Give a positive number of rows a second.");
        }
        OptionRange.require("the length of --area", area.length(), 1, FrameRecord.MAX_TEXT_LENGTH);
        OptionRange.require("the length of --stream", stream.length(), 0, FrameRecord.MAX_TEXT_LENGTH);
        if (DeviceOptions.areDevices(all)) {
            if (!stream.isEmpty()) {
                throw new BadInputException(
                        "--stream is for recordings: a live stream is new at every start. Leave it out.");
            }
            all.forEach(PmuAddress::parse);
            return GracefulShutdown.run(parent.terminal(), stopping -> sendLive(all, stopping));
        }
        if (all.size() != 1) {
            throw new BadInputException(
                    "name one recording, or any number of devices. See 'gridvigil fleet send --help'.");
        }
        sendRecording(all.get(0));
        return GridVigil.FINISHED;
    }

    private void sendRecording(String file) {
        Terminal terminal = parent.terminal();
        InputFiles inputs =
                new InputFiles(readingOptions.addTo(MonitorConfig.builder()).build(), terminal::warn);
        try (Table table = file.equals("-")
                        ? inputs.openTable(Terminal.STANDARD_INPUT, terminal.in())
                        : inputs.openTable(Path.of(file));
                Cluster cluster = kafkaOptions.connect(terminal);
                FrameSender sender = new FrameSender(cluster, area, stream, false)) {
            RecordingFrames frames = new RecordingFrames(table, sender, terminal::warn);
            long start = System.nanoTime();
            for (long row = 1; frames.sendNext(); row++) {
                LockSupport.parkNanos((long) (1e9 * (double) row / rate) - (System.nanoTime() - start));
            }
            if (!continues) {
                sender.end();
            }
            terminal.note("Sent " + Text.count(sender.flush(), "frame") + " for area " + Text.quote(area) + ".");
        }
    }

    private void sendLive(List<String> addresses, BooleanSupplier stopping) throws InterruptedException {
        Terminal terminal = parent.terminal();
        try (Cluster cluster = kafkaOptions.connect(terminal);
                FrameSender sender =
                        new FrameSender(cluster, area, UUID.randomUUID().toString(), true);
                PmuConnections devices = deviceOptions.connect(addresses, terminal::warn)) {
            cluster.startHealthChecks(terminal::warn);
            ScanFrames frames = new ScanFrames(sender, DeviceRate.rowSeconds(devices), terminal::warn);
            terminal.note("Sending the frames of " + Text.count(addresses.size(), "source") + " for area "
                    + Text.quote(area) + ".");
            while (!stopping.getAsBoolean()) {
                devices.poll().ifPresent(frames::send);
            }
            if (sender.lost() > 0) {
                terminal.warn(
                        "Kafka did not take " + Text.count(sender.lost(), "record") + " in time. They count as gaps.");
            }
        }
    }
}
