package org.gridvigil.io.internal.pmu;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One stream's samples that wait for their row, and counts of those that were rejected. Times are in µs. */
public final class StreamQueue {
    /** The most rejected samples that are kept for a second chance. It bounds the memory. */
    private static final int MAX_REJECTED = 1000;

    /** A sample, with the local time at which it came. */
    record Arrival(Sample sample, long local) {}

    final NavigableMap<Long, Arrival> waiting = new TreeMap<>();

    /** The latest consecutive samples that were late or wild. They are kept in case the rows' time is the wrong one. */
    final Deque<Arrival> rejected = new ArrayDeque<>();

    ReportingRate rate = ReportingRate.of(1);
    long lastHeard = Long.MIN_VALUE / 2;
    long lastOnTime = Long.MIN_VALUE / 2;

    /** The time of the last sample that was kept. */
    long latest;

    private final long[] recent = new long[256];
    private int nextRecent;
    private long rejectedSince;
    private long rejectedAsLate;
    private long rejectedAsWild;
    private long late;
    private long repeated;
    private long wild;

    StreamQueue() {}

    /** Returns how many frames came after their row had gone. */
    public long late() {
        return late;
    }

    public long repeated() {
        return repeated;
    }

    /** Returns how many frames had a time far from the other streams'. */
    public long wild() {
        return wild;
    }

    /** Returns whether the last few frames all found no row. */
    public boolean isOutOfStep() {
        return rejected.size() > 2;
    }

    /**
     * Queues a sample. Of two with the same time, the later is kept, since the earlier may have had a wrong timestamp.
     */
    void keep(long time, Arrival arrival) {
        repeated += waiting.put(time, arrival) == null ? 0 : 1;
        lastHeard = arrival.local();
        lastOnTime = arrival.local();
        latest = time;
        clearRejected();
    }

    void reject(long time, Arrival arrival, boolean isWild) {
        if (LongStream.of(recent).anyMatch(used -> used == time)) {
            repeated++;
            return;
        }
        rejectedSince = rejected.isEmpty() ? arrival.local() : rejectedSince;
        if (rejected.size() == MAX_REJECTED) {
            rejected.removeFirst();
        }
        rejected.add(arrival);
        lastHeard = isWild ? lastHeard : arrival.local();
        wild += isWild ? 1 : 0;
        rejectedAsWild += isWild ? 1 : 0;
        late += isWild ? 0 : 1;
        rejectedAsLate += isWild ? 0 : 1;
    }

    @Nullable
    Arrival take(long time) {
        Arrival arrival = waiting.remove(time);
        if (arrival != null) {
            recent[nextRecent] = time;
            nextRecent = (nextRecent + 1) % recent.length;
        }
        return arrival;
    }

    /** Returns whether every sample has been rejected for at least {@code span}, and samples are still coming. */
    boolean hasBeenRejectedFor(long span, long now) {
        return rejected.size() > 1
                && rejected.getLast().local() - rejectedSince >= span
                && now - rejected.getLast().local() < span + rate.period();
    }

    /** Returns how far the device's clock is ahead of the local one, by its last rejected sample. */
    long rejectedClockOffset() {
        return rejected.getLast().sample().micros() - rejected.getLast().local();
    }

    /** Queues all the rejected samples, after the rows have moved to their time. */
    void readmit() {
        List<Arrival> again = List.copyOf(rejected);
        late -= rejectedAsLate;
        wild -= rejectedAsWild;
        Arrays.fill(recent, 0);
        again.forEach(arrival -> keep(rate.nearest(arrival.sample().micros()), arrival));
    }

    /** Queues the rejected samples whose times the rows have since come near to. */
    void readmitBetween(long after, long upTo) {
        for (Arrival arrival : rejected) {
            long time = rate.nearest(arrival.sample().micros());
            if (time > after
                    && time <= upTo
                    && waiting.size() < MAX_REJECTED
                    && waiting.putIfAbsent(time, arrival) == null) {
                wild--;
            }
        }
    }

    /**
     * Drops the samples before the first row, and those after a jump in time. Those far from that row count as wild.
     */
    void trimToStart(long first, long maxOffset, long maxJump) {
        wild += waiting.headMap(first - maxOffset).size();
        waiting.headMap(first).clear();
        latest = first;
        for (long time : waiting.keySet()) {
            latest = time - latest <= maxJump ? time : latest;
        }
        wild += waiting.tailMap(latest, false).size();
        waiting.tailMap(latest, false).clear();
    }

    private void clearRejected() {
        rejected.clear();
        rejectedAsLate = 0;
        rejectedAsWild = 0;
    }
}
