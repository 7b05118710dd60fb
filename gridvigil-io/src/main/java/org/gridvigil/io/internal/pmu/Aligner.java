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
 * Gathers several streams' samples into rows by their timestamps. All times are in µs. Not thread-safe.
 *
 * <p>No single device's timestamp moves the rows on. A row goes when it is complete, or else when it is overdue by the
 * local clock, which is tied to the rows only by when most streams' samples arrive. So a device that runs ahead
 * flushes nothing, and one that lags holds nothing up for more than the wait.
 */
public final class Aligner {
    /** A time further than this from the present row is wild. */
    private static final long REACH = 60 * ReportingRate.SECOND;

    /** A live stream that leaps so far ahead of both itself and the row that is due is wild too. */
    private static final long LEAD = 3 * ReportingRate.SECOND;

    private static final int MAX_WAITING = 20_000;

    /** A stream that is silent for this long is no longer waited for. */
    private static final long SILENCE = ReportingRate.SECOND;

    /** How long the first row waits for all streams, and how long most must be out of step before the rows follow them. */
    private static final long SETTLING = 2 * ReportingRate.SECOND;

    private final List<StreamQueue> lanes = new ArrayList<>();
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
     * @param live whether a complete row goes at once, and empty rows mark silence. Else each row takes the whole wait, and
     *     nothing is dropped at the start
     * @param wallClock breaks a tie between streams that disagree
     */
    public Aligner(long wait, boolean live, LongSupplier wallClock) {
        this.wait = wait;
        this.live = live;
        this.wallClock = wallClock;
    }

    public StreamQueue addLane() {
        lanes.add(new StreamQueue());
        return lanes.get(lanes.size() - 1);
    }

    /** Takes a sample that came at a local time. */
    public void offer(StreamQueue lane, Sample sample, long now) {
        lane.cadence = sample.configuration().cadence();
        long time = lane.cadence.nearest(sample.micros());
        StreamQueue.Arrival arrival = new StreamQueue.Arrival(sample, now);
        firstArrival = Math.min(firstArrival, now);
        boolean wild = lane.waiting.size() >= MAX_WAITING
                || (begun
                        && (Math.abs(time - last) > reach()
                                || (live && time > Math.max(now - lag, lane.latest) + lead(lane))));
        if (wild || (begun && time <= last)) {
            lane.refuse(time, arrival, wild);
        } else {
            lane.rescue(last, live ? time : last + reach());
            lane.keep(time, arrival);
        }
    }

    /** Returns the next row, if it is time for it. */
    public Optional<Scan> poll(long now) {
        if (begun && flushed.isEmpty()) {
            followStrays(now);
        }
        if (!flushed.isEmpty() || !(begun || begin(now))) {
            return Optional.ofNullable(flushed.poll());
        }
        long next = nextTime();
        List<StreamQueue> expected =
                lanes.stream().filter(lane -> isExpected(lane, next, now)).toList();
        long[] arrivals = arrivals(expected, next);
        if (arrivals.length == 0) {
            return passOver(next, now);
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
                && !outnumbering(
                                lanes.stream()
                                        .filter(lane -> lane.hasStrayedFor(0, now))
                                        .toList(),
                                now,
                                0)
                        .isEmpty()) {
            lanes.stream().filter(lane -> lane.hasStrayedFor(0, now)).forEach(StreamQueue::readmit);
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

    private long lead(StreamQueue lane) {
        return LEAD + wait + lane.cadence.period();
    }

    private long reach() {
        return REACH
                + wait
                + lanes.stream().mapToLong(lane -> lane.cadence.period()).max().orElse(0);
    }

    private OptionalLong earliestWaiting() {
        return lanes.stream()
                .filter(lane -> !lane.waiting.isEmpty())
                .mapToLong(lane -> lane.waiting.firstKey())
                .min();
    }

    private long nextTime() {
        long next = Long.MAX_VALUE;
        for (StreamQueue lane : lanes) {
            next = lane.lastOnTime >= firstArrival ? Math.min(next, lane.cadence.after(last)) : next;
        }
        return Math.min(next, earliestWaiting().orElse(next));
    }

    private static boolean isActive(StreamQueue lane, long now) {
        return now - lane.lastHeard < SILENCE + lane.cadence.period();
    }

    private static boolean isExpected(StreamQueue lane, long time, long now) {
        return lane.waiting.containsKey(time) || (isActive(lane, now) && lane.cadence.nearest(time) == time);
    }

    /** Nobody has this time. If every stream has gone past it, it is skipped; if they are silent, it is an empty row. */
    private Optional<Scan> passOver(long next, long now) {
        if (now < next + lag + wait) {
            return Optional.empty();
        }
        OptionalLong resumed = earliestWaiting();
        if (resumed.isPresent()
                && lanes.stream().allMatch(lane -> lane.waiting.size() > 1 || !isActive(lane, now))
                && lanes.stream().anyMatch(lane -> lane.waiting.size() > 1)) {
            last = resumed.getAsLong() - 1;
            gap = true;
            return poll(now);
        }
        if (now < next + lag + wait + SILENCE) {
            return Optional.empty();
        }
        last = next;
        gap = true;
        return live ? Optional.of(new Scan(next, Map.of(), false, now)) : Optional.empty();
    }

    private Scan take(long time, long now) {
        Map<StreamQueue, Sample> samples = new LinkedHashMap<>();
        long completed = Long.MIN_VALUE;
        for (StreamQueue lane : lanes) {
            StreamQueue.Arrival arrival = lane.take(time);
            if (arrival != null) {
                samples.put(lane, arrival.sample());
                completed = Math.max(completed, arrival.local());
            }
        }
        Scan scan = new Scan(time, samples, gap, Math.min(now, completed));
        last = time;
        gap = false;
        return scan;
    }

    private boolean begin(long now) {
        boolean settled = now - firstArrival >= Math.max(SETTLING, wait);
        OptionalLong start = live ? agreedStart(settled) : settled ? earliestWaiting() : OptionalLong.empty();
        if (start.isPresent()) {
            long first = start.getAsLong();
            long[] arrivals = arrivals(lanes, first);
            lag = arrivals[arrivals.length / 2] - first;
            last = first - 1;
            begun = true;
        }
        return begun;
    }

    /** Finds a run of times that the most streams have, which a lone wild frame is not, and drops what lies before it. */
    private OptionalLong agreedStart(boolean settled) {
        if (!settled && lanes.stream().anyMatch(lane -> lane.waiting.size() < 2)) {
            return OptionalLong.empty();
        }
        NavigableMap<Long, Integer> holders = new TreeMap<>();
        for (StreamQueue lane : lanes) {
            lane.waiting.keySet().stream()
                    .filter(time -> !lane.waiting
                            .subMap(time, false, time + SILENCE + lane.cadence.period(), true)
                            .isEmpty())
                    .forEach(time -> holders.merge(time, 1, Integer::sum));
        }
        int most = holders.values().stream().max(Integer::compare).orElse(0);
        if (most == 0 || (most < lanes.size() && !settled)) {
            return OptionalLong.empty();
        }
        holders.values().removeIf(count -> count < most);
        long wall = wallClock.getAsLong();
        long chosen = Collections.min(holders.keySet(), Comparator.comparingLong(time -> Math.abs(time - wall)));
        long first = chosen;
        for (long earlier : holders.headMap(chosen, false).descendingKeySet()) {
            first = first - earlier <= SILENCE ? earlier : first;
        }
        for (StreamQueue lane : lanes) {
            lane.confine(first, reach() + chosen - first, lead(lane));
        }
        return OptionalLong.of(first);
    }

    private static long[] arrivals(List<StreamQueue> among, long time) {
        return among.stream()
                .map(lane -> lane.waiting.get(time))
                .filter(Objects::nonNull)
                .mapToLong(StreamQueue.Arrival::local)
                .sorted()
                .toArray();
    }

    /** Moves to the time of streams that agree with each other and outnumber those in step, as after a clock is set. */
    private void followStrays(long now) {
        List<StreamQueue> straying =
                lanes.stream().filter(lane -> lane.hasStrayedFor(SETTLING, now)).toList();
        List<StreamQueue> followed = outnumbering(straying, now, SETTLING);
        if (!followed.isEmpty()) {
            flush(now);
            lanes.stream()
                    .filter(lane -> !lane.strays.isEmpty()
                            && Math.abs(lane.strayOffset() - followed.get(0).strayOffset()) < SILENCE)
                    .toList()
                    .forEach(StreamQueue::readmit);
            begun = false;
            gap = true;
        }
    }

    private List<StreamQueue> outnumbering(List<StreamQueue> straying, long now, long span) {
        List<StreamQueue> agreeing = straying.stream()
                .map(one -> straying.stream()
                        .filter(other -> Math.abs(one.strayOffset() - other.strayOffset()) < SILENCE)
                        .toList())
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
        long inStep = lanes.stream()
                .filter(lane -> lane.strays.size() < 2
                        && now - lane.lastOnTime < Math.max(span, SILENCE) + lane.cadence.period())
                .count();
        if (agreeing.isEmpty() || agreeing.size() < inStep) {
            return List.of();
        }
        long wall = wallClock.getAsLong();
        boolean nearerTheWall = live
                && Math.abs(now + agreeing.get(0).strayOffset() - wall) < SILENCE
                && Math.abs(now - lag - wall) > LEAD;
        return agreeing.size() > inStep || nearerTheWall ? agreeing : List.of();
    }
}
