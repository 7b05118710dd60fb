package org.gridvigil.server.internal.source;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.pmu.Aligner;
import org.gridvigil.io.internal.pmu.Configuration;
import org.gridvigil.io.internal.pmu.Sample;
import org.gridvigil.io.internal.pmu.Scan;
import org.gridvigil.io.internal.pmu.StreamQueue;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The connections to all live devices. Their frames are aligned by time into scans, each with one instant of every
 * device. One thread takes the scans, and any thread may ask for the health.
 */
public final class PmuConnections implements AutoCloseable {
    private static final long POLL_MILLIS = 5;

    /** The devices have this long after the start to send data, before their silence is reported. */
    private static final long STARTUP_GRACE_MICROS = 15_000_000;

    private static final long EMPTY_SCAN_PERIOD_MICROS = 100_000;

    /**
     * This holds a few seconds of the busiest feed. If the monitor falls further behind, frames are dropped and counted
     * as late.
     */
    private static final int MAX_QUEUED_FRAMES = 100_000;

    private final EventLoopGroup eventLoop = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("gridvigil-pmu", true), NioIoHandler.newFactory());
    private final ExecutorService resolver =
            Executors.newFixedThreadPool(4, new DefaultThreadFactory("gridvigil-resolver", true));
    private final BlockingQueue<Received> received = new LinkedBlockingQueue<>(MAX_QUEUED_FRAMES);
    private final List<Device> devices = new ArrayList<>();
    private final Aligner aligner;
    private long lastArrivalMicros;
    private long nextEmptyScanMicros;
    private boolean hasData;
    private boolean gaveEmptyScans;

    private record Device(PmuLink link, StreamQueue queue, AtomicLong droppedFrames) {}

    private record Received(StreamQueue queue, Sample sample, long arrivalMicros) {}

    /** Starts connecting. {@code maxWait} is how long a scan that is due waits for a missing frame. */
    public PmuConnections(List<PmuAddress> addresses, Duration maxWait, Consumer<String> warnings) {
        aligner = new Aligner(maxWait.toNanos() / 1000, true, () -> 1000 * System.currentTimeMillis());
        for (PmuAddress address : addresses) {
            StreamQueue queue = aligner.addStream();
            AtomicLong droppedFrames = new AtomicLong();
            Consumer<Sample> samples =
                    sample -> droppedFrames.addAndGet(received.offer(new Received(queue, sample, nowMicros())) ? 0 : 1);
            devices.add(new Device(new PmuLink(address, eventLoop, resolver, samples, warnings), queue, droppedFrames));
        }
        IntStream.range(0, addresses.size())
                .filter(index -> addresses.get(index).listens())
                .boxed()
                .collect(Collectors.groupingBy(
                        index -> List.of(
                                addresses.get(index).host(),
                                addresses.get(index).port()),
                        Collectors.mapping(index -> devices.get(index).link, Collectors.toList())))
                .values()
                .forEach(links -> links.forEach(link -> link.sharePortWith(links)));
        devices.forEach(device -> device.link.connect());
    }

    private static long nowMicros() {
        return System.nanoTime() / 1000;
    }

    /** Waits until every device has given its configuration or the time is up, and returns those that there are. */
    public List<Configuration> configurations(Duration timeout) throws InterruptedException {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (devices.stream().anyMatch(device -> device.link.configuration().isEmpty())
                && deadline - System.nanoTime() > 0) {
            Thread.sleep(POLL_MILLIS);
        }
        return devices.stream()
                .flatMap(device -> device.link.configuration().stream())
                .toList();
    }

    /**
     * Returns the next scan, or nothing if none is due within a few milliseconds. The aligner goes by the times at
     * which frames arrived, so the scans are the same however long the caller was busy.
     */
    public Optional<Scan> poll() throws InterruptedException {
        Optional<Scan> scan = align(null);
        if (scan.isEmpty()) {
            Received next = received.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
            scan = align(next);
        }
        return hasData ? scan : emptyScanUntilFirstData(scan);
    }

    /**
     * The aligner gives no scans until some device has sent data. Until then this gives empty scans, so that devices
     * which are silent from the start are reported as a data-loss incident.
     */
    private Optional<Scan> emptyScanUntilFirstData(Optional<Scan> aligned) {
        long now = nowMicros();
        hasData = aligned.isPresent();
        nextEmptyScanMicros = nextEmptyScanMicros == 0 ? now + STARTUP_GRACE_MICROS : nextEmptyScanMicros;
        if (hasData || now < nextEmptyScanMicros) {
            return aligned.map(scan -> new Scan(scan.micros(), scan.samples(), gaveEmptyScans, scan.completed()));
        }
        gaveEmptyScans = true;
        nextEmptyScanMicros = now + EMPTY_SCAN_PERIOD_MICROS;
        return Optional.of(new Scan(1000 * System.currentTimeMillis(), Map.of(), false, now));
    }

    private synchronized Optional<Scan> align(@Nullable Received first) {
        long now = nowMicros();
        long remaining = Long.MAX_VALUE;
        for (Received next = first == null ? received.poll() : first;
                next != null;
                next = remaining > 0 ? received.poll() : null) {
            aligner.offer(next.queue, next.sample, next.arrivalMicros);
            lastArrivalMicros = next.arrivalMicros;
            remaining = Math.min(remaining, devices.size()) - 1;
        }
        return aligner.poll(received.isEmpty() ? Math.max(now, lastArrivalMicros) : lastArrivalMicros);
    }

    public synchronized List<SourceHealth> health() {
        return devices.stream().map(PmuConnections::health).toList();
    }

    private static SourceHealth health(Device device) {
        SourceHealth link = device.link.health();
        Map<SourceHealth.Count, Long> counts = new EnumMap<>(link.counts());
        counts.put(SourceHealth.Count.LATE, device.queue.late() + device.droppedFrames.get());
        counts.put(SourceHealth.Count.REPEATED, device.queue.repeated());
        counts.put(SourceHealth.Count.WILD, device.queue.wild());
        boolean outOfStep = link.state() == SourceHealth.State.UP && device.queue.isOutOfStep();
        return new SourceHealth(
                link.name(),
                outOfStep ? SourceHealth.State.DEGRADED : link.state(),
                outOfStep
                        ? "its frames miss their rows; check its clock, or raise " + Setting.DEVICE_WAIT
                        : link.detail(),
                link.stations(),
                counts);
    }

    @Override
    public void close() {
        eventLoop.submit(() -> devices.forEach(device -> device.link.close())).awaitUninterruptibly(500);
        resolver.shutdownNow();
        eventLoop.shutdownGracefully(20, 500, TimeUnit.MILLISECONDS).awaitUninterruptibly();
    }
}
