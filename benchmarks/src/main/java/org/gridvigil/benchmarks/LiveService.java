package org.gridvigil.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/**
 * {@code serve} under 100 PMUs for ten minutes, with a short attack every two seconds, timed by a client of its events.
 */
final class LiveService {
    private static final int DEVICES = 100;
    private static final int RATE = 60;
    private static final int MINUTE = 60 * RATE;
    private static final int ROWS = 10 * MINUTE;
    private static final int ROWS_BETWEEN_ATTACKS = 2 * RATE;
    private static final int ROWS_PER_ATTACK = RATE / 2;
    private static final int FIRST_ATTACK = 10 * RATE;

    private final long firstTick = Instant.now().getEpochSecond() * RATE;
    private final AtomicLongArray sent = new AtomicLongArray(ROWS);
    private final List<Double> latencies = new CopyOnWriteArrayList<>();
    private final List<String> heaps = new CopyOnWriteArrayList<>();
    private int attacks;

    private LiveService() {}

    static void run() throws IOException, InterruptedException {
        Path gridFile = Workloads.caseFile("case118");
        Grid grid = Grids.read(gridFile);
        try (TemporaryFolder temporary = TemporaryFolder.create();
                SimulatedPmus pmus = new SimulatedPmus(grid, DEVICES, RATE)) {
            Path meters = Files.writeString(temporary.folder().resolve("meters.csv"), pmus.meterFile());
            List<String> command = new ArrayList<>(List.of(
                    "serve",
                    "--port",
                    "0",
                    "--grid",
                    gridFile.toString(),
                    "--meters",
                    meters.toString(),
                    "--data",
                    temporary.folder().resolve("data").toString()));
            command.addAll(pmus.sourceOptions());
            SimulatedFeed feed =
                    new SimulatedFeed(Setup.builder(grid, pmus.meters()).build(), "pmu");
            try (ProductProcess service = new ProductProcess(temporary.folder(), "256m", command)) {
                service.await(pmus::isStreaming);
                new LiveService().measure(service, pmus, feed);
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void measure(ProductProcess service, SimulatedPmus pmus, SimulatedFeed feed) throws InterruptedException {
        ExecutorService helpers = Executors.newCachedThreadPool();
        try {
            Stream<String> events = service.lines("api/events");
            helpers.submit(() -> events.filter(line -> line.startsWith("data:") && line.contains("\"incident\":"))
                    .forEach(this::time));
            play(pmus, feed, () -> helpers.submit(() -> heaps.add(Text.number(service.liveMegabytes(), 3))));
            Thread.sleep(500);
            print(service, pmus.meters().size());
        } finally {
            helpers.shutdownNow();
        }
    }

    /**
     * Sends the rows in real time. The last attack of each minute is replaced by a measurement of the heap, so that the
     * pause for garbage collection does not count as an event's latency.
     */
    private void play(SimulatedPmus pmus, SimulatedFeed feed, Runnable measureHeap) {
        List<Meter> meters = pmus.meters();
        int[] voltages = IntStream.range(0, meters.size())
                .filter(meter -> meters.get(meter).quantity() == Quantity.VOLTAGE)
                .toArray();
        long start = System.nanoTime();
        for (int row = 0; row < ROWS; row++) {
            double[] readings = feed.next();
            int phase = row % ROWS_BETWEEN_ATTACKS;
            boolean measuresHeap = row % MINUTE >= MINUTE - ROWS_BETWEEN_ATTACKS;
            if (measuresHeap && phase == 0) {
                measureHeap.run();
            } else if (!measuresHeap && row >= FIRST_ATTACK && phase < ROWS_PER_ATTACK) {
                attacks += phase == 0 ? 1 : 0;
                readings[voltages[attacks % voltages.length]] += 15 * SimulatedPmus.SIGMA;
            }
            LockSupport.parkNanos(row * 1_000_000_000L / RATE - (System.nanoTime() - start));
            sent.set(row, pmus.send(firstTick + row, readings));
        }
    }

    private void time(String line) {
        long now = System.nanoTime();
        Instant time = Instant.parse(
                EventJson.parse(line.substring("data:".length())).path("time").asText());
        int row = (int) (time.getEpochSecond() * RATE + Math.round(time.getNano() * 1e-9 * RATE) - firstTick);
        latencies.add((double) (now - sent.get(row)) / 1e6);
    }

    private void print(ProductProcess service, int meters) {
        Map<String, Double> metrics = service.metrics();
        double[] sorted =
                latencies.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        System.out.println(DEVICES + " PMUs with " + meters + " meters sent " + DEVICES * ROWS + " frames in " + ROWS
                + " rows, with " + attacks + " attacks.");
        Stream.of(
                        "source_frames",
                        "source_late",
                        "source_wild",
                        "source_undecoded",
                        "source_reconnects",
                        "steps",
                        "incidents")
                .forEach(name ->
                        System.out.println(name + ": " + Math.round(requireNonNull(metrics.get(name + "_total")))));
        System.out.println("From the last frame to the client, over " + sorted.length + " events, in ms: median "
                + Text.number(sorted[sorted.length / 2], 3) + ", 99th percentile "
                + Text.number(sorted[(int) Math.ceil(0.99 * sorted.length) - 1], 3) + " (target: under 50), longest "
                + Text.number(sorted[sorted.length - 1], 3));
        System.out.println("Live heap in MB after each minute: " + heaps);
        System.out.print(service.log());
    }
}
