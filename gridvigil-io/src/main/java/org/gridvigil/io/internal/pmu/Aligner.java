package org.gridvigil.io.internal.pmu;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/**
 * Aligns several streams' samples into rows by their timestamps, as a phasor data concentrator does. All times are in
 * µs. Not thread-safe.
 *
 * <p>A row is released when it is complete, or when it is overdue by the local clock. The time at which it is due
 * follows the arrivals of the majority of streams, and never one device's timestamp. So a device whose clock runs ahead
 * cannot release rows early, and one that lags delays a row by at most the wait time.
 *
 * <p>A sample is <em>late</em> if its row has been released, and <em>wild</em> if its time is implausibly far from the
 * present row's. Both are rejected.
 */
public final class Aligner {
    /** A timestamp further than this from the present row is wild. Network delays are far shorter. */
    private static final long MAX_TIME_OFFSET = 60 * ReportingRate.SECOND;

    /** A live sample is also wild if it is this far ahead of both its stream's last sample and the row that is due. */
    private static final long MAX_FORWARD_JUMP = 3 * ReportingRate.SECOND;

    /** The most samples that wait in one stream's queue. It bounds the memory. */
    private static final int MAX_WAITING = 20_000;

    /** A stream that is silent for this long is no longer waited for. */
    private static final long SILENCE_TIMEOUT = ReportingRate.SECOND;

    /**
     * How long the first row waits for all streams. It is also how long a majority must be out of step before the rows
     * follow it, so that a brief glitch moves nothing.
     */
    private static final long SETTLING_TIME = 2 * ReportingRate.SECOND;

    private final List<StreamQueue> queues = new ArrayList<>();
    private final Deque<Scan> flushed = new ArrayDeque<>();
    private final long wait;
    private final boolean live;
    private final LongSupplier wallClock;
    private boolean begun;
    private long firstArrival = Long.MAX_VALUE;
    private long last;
    private boolean gap;

    /** A row's samples are expected at its time plus this, by the local clock. */
    private long lag;

    /**
     * Starts with no streams.
     *
     * @param live if true, a complete row is released at once, and silence gives empty rows. If false, every row
     *     takes the whole wait, and nothing is dropped at the start
     * @param wallClock decides between equally many streams that disagree on the time
     */
    public Aligner(long wait, boolean live, LongSupplier wallClock) {
        this.wait = wait;
        this.live = live;
        this.wallClock = wallClock;
    }

    public StreamQueue addStream() {
        queues.add(new StreamQueue());
        return queues.get(queues.size() - 1);
    }

    /** Takes a sample that came at a local time. */
    public void offer(StreamQueue queue, Sample sample, long now) {
        queue.rate = sample.configuration().reportingRate();
        long time = queue.rate.nearest(sample.micros());
        StreamQueue.Arrival arrival = new StreamQueue.Arrival(sample, now);
        firstArrival = Math.min(firstArrival, now);
        boolean wild = queue.waiting.size() >= MAX_WAITING
                || (begun
                        && (Math.abs(time - last) > maxTimeOffset()
                                || (live && time > Math.max(now - lag, queue.latest) + maxForwardJump(queue))));
        if (wild || (begun && time <= last)) {
            queue.reject(time, arrival, wild);
        } else {
            queue.readmitBetween(last, live ? time : last + maxTimeOffset());
            queue.keep(time, arrival);
        }
    }

    /** Returns the next row, if it is time for it. */
    public Optional<Scan> poll(long now) {
        if (begun && flushed.isEmpty()) {
            resynchronise(now);
        }
        if (!flushed.isEmpty() || !(begun || begin(now))) {
            return Optional.ofNullable(flushed.poll());
        }
        long next = nextTime();
        List<StreamQueue> expected =
                queues.stream().filter(queue -> isExpected(queue, next, now)).toList();
        long[] arrivals = arrivals(expected, next);
        if (arrivals.length == 0) {
            return handleMissingRow(next, now);
        }
        boolean complete = live && arrivals.length == expected.size();
        if (!complete && now < Math.max(next + lag, arrivals[0]) + wait) {
            return Optional.empty();
        }
        // The expected arrival moves only as far as a majority came later than it, or earlier.
        int lowerMedian = (expected.size() - 1) / 2;
        int upperMedian = expected.size() / 2;
        lag = lowerMedian < arrivals.length ? Math.max(lag, arrivals[lowerMedian] - next) : lag;
        lag = upperMedian < arrivals.length ? Math.min(lag, arrivals[upperMedian] - next) : lag;
        return Optional.of(take(next, now));
    }

    /** Returns the rows that are left, when nothing more will come. */
    public List<Scan> finish(long now) {
        flush(now);
        if (begun
                && !majorityOutOfStep(
                                queues.stream()
                                        .filter(queue -> queue.hasBeenRejectedFor(0, now))
                                        .toList(),
                                now,
                                0)
                        .isEmpty()) {
            queues.stream().filter(queue -> queue.hasBeenRejectedFor(0, now)).forEach(StreamQueue::readmit);
            flush(now);
        }
        List<Scan> rest = List.copyOf(flushed);
        flushed.clear();
        return rest;
    }

    private void flush(long now) {
        for (OptionalLong time = earliestWaiting(); time.isPresent(); time = earliestWaiting()) {
            gap |= time.getAsLong() != nextTime();
            flushed.add(take(time.getAsLong(), now));
        }
    }

    private long maxForwardJump(StreamQueue queue) {
        return MAX_FORWARD_JUMP + wait + queue.rate.period();
    }

    private long maxTimeOffset() {
        return MAX_TIME_OFFSET
                + wait
                + queues.stream().mapToLong(queue -> queue.rate.period()).max().orElse(0);
    }

    private OptionalLong earliestWaiting() {
        return queues.stream()
                .filter(queue -> !queue.waiting.isEmpty())
                .mapToLong(queue -> queue.waiting.firstKey())
                .min();
    }

    private long nextTime() {
        long next = Long.MAX_VALUE;
        for (StreamQueue queue : queues) {
            next = queue.lastOnTime >= firstArrival ? Math.min(next, queue.rate.after(last)) : next;
        }
        return Math.min(next, earliestWaiting().orElse(next));
    }

    private static boolean isActive(StreamQueue queue, long now) {
        return now - queue.lastHeard < SILENCE_TIMEOUT + queue.rate.period();
    }

    private static boolean isExpected(StreamQueue queue, long time, long now) {
        return queue.waiting.containsKey(time) || (isActive(queue, now) && queue.rate.nearest(time) == time);
    }

    /**
     * Handles a time for which no stream has a sample. It is skipped if every stream is past it, and gives an empty row
     * if the streams are silent.
     */
    private Optional<Scan> handleMissingRow(long next, long now) {
        if (now < next + lag + wait) {
            return Optional.empty();
        }
        OptionalLong resumed = earliestWaiting();
        if (resumed.isPresent()
                && queues.stream().allMatch(queue -> queue.waiting.size() > 1 || !isActive(queue, now))
                && queues.stream().anyMatch(queue -> queue.waiting.size() > 1)) {
            last = resumed.getAsLong() - 1;
            gap = true;
            return poll(now);
        }
        if (now < next + lag + wait + SILENCE_TIMEOUT) {
            return Optional.empty();
        }
        last = next;
        gap = true;
        return live ? Optional.of(new Scan(next, Map.of(), false, now)) : Optional.empty();
    }

    private Scan take(long time, long now) {
        Map<StreamQueue, Sample> samples = new LinkedHashMap<>();
        long completed = Long.MIN_VALUE;
        for (StreamQueue queue : queues) {
            StreamQueue.Arrival arrival = queue.take(time);
            if (arrival != null) {
                samples.put(queue, arrival.sample());
                completed = Math.max(completed, arrival.local());
            }
        }
        Scan scan = new Scan(time, samples, gap, Math.min(now, completed));
        last = time;
        gap = false;
        return scan;
    }

    private boolean begin(long now) {
        boolean settled = now - firstArrival >= Math.max(SETTLING_TIME, wait);
        OptionalLong start = live ? agreedStart(settled) : settled ? earliestWaiting() : OptionalLong.empty();
        if (start.isPresent()) {
            long first = start.getAsLong();
            long[] arrivals = arrivals(queues, first);
            lag = arrivals[arrivals.length / 2] - first;
            last = first - 1;
            begun = true;
        }
        return begun;
    }

    /**
     * Chooses the first row from the times that the most streams share, and drops the samples before it. A time counts
     * only if another follows it closely, so a single wild frame cannot be chosen.
     */
    private OptionalLong agreedStart(boolean settled) {
        if (!settled && queues.stream().anyMatch(queue -> queue.waiting.size() < 2)) {
            return OptionalLong.empty();
        }
        NavigableMap<Long, Integer> holders = new TreeMap<>();
        for (StreamQueue queue : queues) {
            queue.waiting.keySet().stream()
                    .filter(time -> !queue.waiting
                            .subMap(time, false, time + SILENCE_TIMEOUT + queue.rate.period(), true)
                            .isEmpty())
                    .forEach(time -> holders.merge(time, 1, Integer::sum));
        }
        int most = holders.values().stream().max(Integer::compare).orElse(0);
        if (most == 0 || (most < queues.size() && !settled)) {
            return OptionalLong.empty();
        }
        holders.values().removeIf(count -> count < most);
        long wall = wallClock.getAsLong();
        long chosen = Collections.min(holders.keySet(), Comparator.comparingLong(time -> Math.abs(time - wall)));
        long first = chosen;
        for (long earlier : holders.headMap(chosen, false).descendingKeySet()) {
            first = first - earlier <= SILENCE_TIMEOUT ? earlier : first;
        }
        for (StreamQueue queue : queues) {
            queue.trimToStart(first, maxTimeOffset() + chosen - first, maxForwardJump(queue));
        }
        return OptionalLong.of(first);
    }

    private static long[] arrivals(List<StreamQueue> among, long time) {
        return among.stream()
                .map(queue -> queue.waiting.get(time))
                .filter(Objects::nonNull)
                .mapToLong(StreamQueue.Arrival::local)
                .sorted()
                .toArray();
    }

    /**
     * Restarts the rows at the time of the rejected streams, if they agree with each other and outnumber the streams
     * that are in step. That happens when a shared clock is set.
     */
    private void resynchronise(long now) {
        List<StreamQueue> outOfStep = queues.stream()
                .filter(queue -> queue.hasBeenRejectedFor(SETTLING_TIME, now))
                .toList();
        List<StreamQueue> followed = majorityOutOfStep(outOfStep, now, SETTLING_TIME);
        if (!followed.isEmpty()) {
            flush(now);
            queues.stream()
                    .filter(queue -> !queue.rejected.isEmpty()
                            && Math.abs(queue.rejectedClockOffset()
                                            - followed.get(0).rejectedClockOffset())
                                    < SILENCE_TIMEOUT)
                    .toList()
                    .forEach(StreamQueue::readmit);
            begun = false;
            gap = true;
        }
    }

    private List<StreamQueue> majorityOutOfStep(List<StreamQueue> outOfStep, long now, long span) {
        List<StreamQueue> agreeing = outOfStep.stream()
                .map(one -> outOfStep.stream()
                        .filter(other ->
                                Math.abs(one.rejectedClockOffset() - other.rejectedClockOffset()) < SILENCE_TIMEOUT)
                        .toList())
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
        long inStep = queues.stream()
                .filter(queue -> queue.rejected.size() < 2
                        && now - queue.lastOnTime < Math.max(span, SILENCE_TIMEOUT) + queue.rate.period())
                .count();
        if (agreeing.isEmpty() || agreeing.size() < inStep) {
            return List.of();
        }
        long wall = wallClock.getAsLong();
        boolean agreesWithWallClock = live
                && Math.abs(now + agreeing.get(0).rejectedClockOffset() - wall) < SILENCE_TIMEOUT
                && Math.abs(now - lag - wall) > MAX_FORWARD_JUMP;
        return agreeing.size() > inStep || agreesWithWallClock ? agreeing : List.of();
    }
}
