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

/** Live devices, whose frames are aligned into scans. One thread takes the scans; any may ask for the health. */
public final class PmuConnections implements AutoCloseable {
    private static final long NAP_MILLIS = 5;
    private static final long GRACE_MICROS = 15_000_000;
    private static final long EMPTY_ROW_MICROS = 100_000;

    /** A few seconds of the busiest feed. What the taker cannot keep up with beyond that counts as late. */
    private static final int MAX_QUEUED = 100_000;

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("gridvigil-pmu", true), NioIoHandler.newFactory());
    private final ExecutorService resolver =
            Executors.newFixedThreadPool(4, new DefaultThreadFactory("gridvigil-resolver", true));
    private final BlockingQueue<Received> received = new LinkedBlockingQueue<>(MAX_QUEUED);
    private final List<Device> devices = new ArrayList<>();
    private final Aligner aligner;
    private long clock;
    private long nextEmpty;
    private boolean begun;
    private boolean waited;

    private record Device(PmuLink link, StreamQueue lane, AtomicLong overflow) {}

    private record Received(StreamQueue lane, Sample sample, long local) {}

    /** Starts connecting. {@code wait} is how long a row that is due waits for a missing frame. */
    public PmuConnections(List<PmuAddress> addresses, Duration wait, Consumer<String> warnings) {
        aligner = new Aligner(wait.toNanos() / 1000, true, () -> 1000 * System.currentTimeMillis());
        for (PmuAddress address : addresses) {
            StreamQueue lane = aligner.addLane();
            AtomicLong overflow = new AtomicLong();
            Consumer<Sample> samples =
                    sample -> overflow.addAndGet(received.offer(new Received(lane, sample, now())) ? 0 : 1);
            devices.add(new Device(new PmuLink(address, loop, resolver, samples, warnings), lane, overflow));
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
                .forEach(links -> links.forEach(link -> link.share(links)));
        devices.forEach(device -> device.link.connect());
    }

    private static long now() {
        return System.nanoTime() / 1000;
    }

    /** Waits until every device has given its configuration or the time is up, and returns those that there are. */
    public List<Configuration> configurations(Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (devices.stream().anyMatch(device -> device.link.configuration().isEmpty())
                && deadline - System.nanoTime() > 0) {
            Thread.sleep(NAP_MILLIS);
        }
        return devices.stream()
                .flatMap(device -> device.link.configuration().stream())
                .toList();
    }

    /**
     * Returns the next scan, or nothing if none is due within a few milliseconds. The aligner's clock follows the times
     * of arrival, so the rows are the same however long the taker was busy.
     */
    public Optional<Scan> poll() throws InterruptedException {
        Optional<Scan> scan = align(null);
        if (scan.isEmpty()) {
            Received next = received.poll(NAP_MILLIS, TimeUnit.MILLISECONDS);
            scan = align(next);
        }
        return begun ? scan : first(scan);
    }

    /** The aligner has no rows until a device has sent some. Empty ones stand in, so that the silence is an incident. */
    private Optional<Scan> first(Optional<Scan> aligned) {
        long now = now();
        begun = aligned.isPresent();
        nextEmpty = nextEmpty == 0 ? now + GRACE_MICROS : nextEmpty;
        if (begun || now < nextEmpty) {
            return aligned.map(scan -> new Scan(scan.micros(), scan.samples(), waited, scan.completed()));
        }
        waited = true;
        nextEmpty = now + EMPTY_ROW_MICROS;
        return Optional.of(new Scan(1000 * System.currentTimeMillis(), Map.of(), false, now));
    }

    private synchronized Optional<Scan> align(@Nullable Received first) {
        long now = now();
        long drained = Long.MAX_VALUE;
        for (Received next = first == null ? received.poll() : first;
                next != null;
                next = drained > 0 ? received.poll() : null) {
            aligner.offer(next.lane, next.sample, next.local);
            clock = next.local;
            drained = Math.min(drained, devices.size()) - 1;
        }
        return aligner.poll(received.isEmpty() ? Math.max(now, clock) : clock);
    }

    public synchronized List<SourceHealth> health() {
        return devices.stream().map(PmuConnections::health).toList();
    }

    private static SourceHealth health(Device device) {
        SourceHealth link = device.link.health();
        Map<SourceHealth.Count, Long> counts = new EnumMap<>(link.counts());
        counts.put(SourceHealth.Count.LATE, device.lane.late() + device.overflow.get());
        counts.put(SourceHealth.Count.REPEATED, device.lane.repeated());
        counts.put(SourceHealth.Count.WILD, device.lane.wild());
        boolean outOfStep = link.state() == SourceHealth.State.UP && device.lane.isOutOfStep();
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
        loop.submit(() -> devices.forEach(device -> device.link.close())).awaitUninterruptibly(500);
        resolver.shutdownNow();
        loop.shutdownGracefully(20, 500, TimeUnit.MILLISECONDS).awaitUninterruptibly();
    }
}
