package org.gridvigil.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.testkit.LocalBroker;

/** Measures the throughput of one and of two workers, and how long one takes to take over the other's areas. */
final class FleetRates {
    private static final int FEW_AREAS = 24;
    private static final int MANY_AREAS = 240;
    private static final int FRAMES_PER_WORKER = 300_000;
    private static final int WARM_UP_SECONDS = 20;
    private static final int MEASURED_SECONDS = 15;

    /** The steps that each area runs before the measurement, so that its saved state has reached its full size. */
    private static final int STATE_WARM_UP_STEPS = 450;

    private static final int FAILOVERS = 3;

    private FleetRates() {}

    static void run() throws Exception {
        System.out.println(
                "| Areas | Workers | Frames a second | State written, MB a second | Live heap of each, MB |\n|---|---|---|---|---|");
        for (int[] size : new int[][] {{FEW_AREAS, 1}, {FEW_AREAS, 2}, {MANY_AREAS, 1}}) {
            try (TemporaryFolder temporary = TemporaryFolder.create();
                    LocalBroker broker = new LocalBroker(temporary.folder().resolve("broker"));
                    BenchFleet fleet = new BenchFleet(broker, temporary.folder(), size[0])) {
                rate(fleet, size[0], size[1]);
            }
        }
        try (TemporaryFolder temporary = TemporaryFolder.create();
                LocalBroker broker = new LocalBroker(temporary.folder().resolve("broker"))) {
            for (int run = 0; run < FAILOVERS; run++) {
                try (BenchFleet fleet = new BenchFleet(broker, temporary.folder(), FEW_AREAS)) {
                    failover(fleet);
                }
            }
        }
    }

    /** The frames are in Kafka beforehand, so that no sender takes the workers' cores. */
    private static void rate(BenchFleet fleet, int areas, int count) throws IOException, InterruptedException {
        IntStream.range(0, count * FRAMES_PER_WORKER / areas).forEach(row -> fleet.sendRow());
        fleet.flush();
        List<ProductProcess> workers = fleet.start(count);
        ToDoubleFunction<String> sum = name ->
                workers.stream().mapToDouble(worker -> worker.metric(name)).sum();
        TimeUnit.SECONDS.sleep(WARM_UP_SECONDS);
        workers.get(0).await(() -> sum.applyAsDouble("frames_total") > areas * STATE_WARM_UP_STEPS);
        long start = System.nanoTime();
        double frames = -sum.applyAsDouble("frames_total");
        double bytes = -sum.applyAsDouble("state_written_bytes_total");
        TimeUnit.SECONDS.sleep(MEASURED_SECONDS);
        double seconds = (double) (System.nanoTime() - start) / 1e9;
        frames += sum.applyAsDouble("frames_total");
        bytes += sum.applyAsDouble("state_written_bytes_total");
        if (workers.stream().anyMatch(worker -> worker.metric("frames_backlog") == 0)
                || sum.applyAsDouble("dead_letters_total") > 0) {
            throw new IllegalStateException("a worker ran out of frames, or refused some");
        }
        System.out.println(DoubleStream.of(
                        areas,
                        count,
                        frames / seconds,
                        bytes / seconds / 1e6,
                        workers.stream()
                                        .mapToDouble(ProductProcess::liveMegabytes)
                                        .sum()
                                / count)
                .mapToObj(figure -> Text.number(figure, 3))
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static void failover(BenchFleet fleet) throws IOException, InterruptedException {
        List<ProductProcess> workers = fleet.start(2);
        ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
        try {
            clock.scheduleAtFixedRate(fleet::sendRow, 0, 100, TimeUnit.MILLISECONDS);
            TimeUnit.SECONDS.sleep(WARM_UP_SECONDS);
            long start = System.nanoTime();
            workers.get(0).kill();
            workers.get(1).await(() -> workers.get(1).metric("areas") == FEW_AREAS);
            System.out.println("From kill -9 until the other worker watches every area: "
                    + Text.number((double) (System.nanoTime() - start) / 1e9, 3) + " s");
        } finally {
            clock.shutdown();
            clock.awaitTermination(1, TimeUnit.MINUTES);
        }
    }
}
