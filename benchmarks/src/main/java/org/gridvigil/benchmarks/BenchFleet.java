package org.gridvigil.benchmarks;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.fleet.internal.Cluster;
import org.gridvigil.fleet.internal.FleetSettings;
import org.gridvigil.fleet.internal.FrameSender;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.meter.Meter;
import org.gridvigil.testkit.LocalBroker;

/** A fleet of equal areas, each IEEE 118 with full SCADA on the AC model, with a sender for each. */
final class BenchFleet implements AutoCloseable {
    private static final int PARTITIONS = 12;
    private static final int DISTINCT_ROWS = 1980;

    private final List<String> command;
    private final Path folder;
    private final Cluster cluster;
    private final List<FrameSender> senders = new ArrayList<>();
    private final List<ArrayNode> rows = new ArrayList<>();
    private final List<ProductProcess> workers = new ArrayList<>();
    private final FrameColumns columns;
    private long sent;

    BenchFleet(LocalBroker broker, Path parent, int areas) throws IOException {
        folder = Files.createTempDirectory(parent, "fleet");
        String name = String.valueOf(folder.getFileName());
        cluster = new Cluster(new FleetSettings(name, broker.address(), Optional.empty()), PARTITIONS);
        command = List.of(
                "fleet",
                "run",
                "--threads",
                "1",
                "--name",
                name,
                "--bootstrap",
                broker.address(),
                "--areas",
                folder.resolve("areas").toString(),
                "--state-dir");
        for (int area = 0; area < areas; area++) {
            Files.writeString(
                    Files.createDirectories(folder.resolve("areas/area" + area)).resolve("options"),
                    "--grid\n" + Workloads.caseFile("case118"));
            senders.add(new FrameSender(cluster, "area" + area, "benchmark", false));
        }
        Setup setup = Workloads.setup("case118/ac");
        columns = new FrameColumns(
                setup.meters().stream().map(Meter::id).toList(), List.of(), OptionalDouble.of(1), false);
        SimulatedFeed feed = new SimulatedFeed(setup, "");
        while (rows.size() < DISTINCT_ROWS) {
            rows.add(FrameSender.values(Arrays.stream(feed.next())
                    .map(reading -> Math.rint(1e5 * reading) / 1e5)
                    .toArray()));
        }
    }

    /** Sends each area's next row. */
    void sendRow() {
        ArrayNode row = rows.get((int) (sent++ % rows.size()));
        senders.forEach(sender -> sender.send(columns, "", false, row));
    }

    void flush() {
        senders.forEach(FrameSender::flush);
    }

    /** Starts workers, and waits until each has its share. */
    List<ProductProcess> start(int count) throws IOException, InterruptedException {
        for (int worker = 0; worker < count; worker++) {
            workers.add(new ProductProcess(
                    folder,
                    "4g",
                    Stream.concat(
                                    command.stream(),
                                    Stream.of(folder.resolve("state" + worker).toString()))
                            .toList()));
        }
        for (ProductProcess worker : workers) {
            worker.await(() -> worker.log().contains("Watching " + PARTITIONS / count + " "));
        }
        return List.copyOf(workers);
    }

    @Override
    public void close() {
        workers.forEach(ProductProcess::close);
        senders.forEach(FrameSender::close);
        cluster.close();
    }
}
