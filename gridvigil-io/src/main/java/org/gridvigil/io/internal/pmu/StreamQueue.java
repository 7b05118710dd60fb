package org.gridvigil.io.internal.pmu;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One stream's samples that wait for their row, and the count of those that found none. Times are in µs. */
public final class StreamQueue {
    private static final int MAX_STRAYS = 1000;

    /** A sample, with the local time at which it came. */
    record Arrival(Sample sample, long local) {}

    final NavigableMap<Long, Arrival> waiting = new TreeMap<>();

    /** The latest run of samples that were late or wild, in case it is the rows that are out of step. */
    final Deque<Arrival> strays = new ArrayDeque<>();

    ReportingRate cadence = ReportingRate.of(1);
    long lastHeard = Long.MIN_VALUE / 2;
    long lastOnTime = Long.MIN_VALUE / 2;
    /** The time of the last sample that was kept. */
    long latest;

    private final long[] recent = new long[256];
    private int nextRecent;
    private long strayingSince;
    private long lateStrays;
    private long wildStrays;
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
        return strays.size() > 2;
    }

    /** Of two with one time, the later is kept, since the earlier may have had a wrong one. */
    void keep(long time, Arrival arrival) {
        repeated += waiting.put(time, arrival) == null ? 0 : 1;
        lastHeard = arrival.local();
        lastOnTime = arrival.local();
        latest = time;
        forgetStrays();
    }

    void refuse(long time, Arrival arrival, boolean isWild) {
        if (LongStream.of(recent).anyMatch(used -> used == time)) {
            repeated++;
            return;
        }
        strayingSince = strays.isEmpty() ? arrival.local() : strayingSince;
        if (strays.size() == MAX_STRAYS) {
            strays.removeFirst();
        }
        strays.add(arrival);
        lastHeard = isWild ? lastHeard : arrival.local();
        wild += isWild ? 1 : 0;
        wildStrays += isWild ? 1 : 0;
        late += isWild ? 0 : 1;
        lateStrays += isWild ? 0 : 1;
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

    /** Returns whether nothing but strays has come for so long, and they are still coming. */
    boolean hasStrayedFor(long span, long now) {
        return strays.size() > 1
                && strays.getLast().local() - strayingSince >= span
                && now - strays.getLast().local() < span + cadence.period();
    }

    /** Returns how far the device's clock is ahead of the local one, by its last stray. */
    long strayOffset() {
        return strays.getLast().sample().micros() - strays.getLast().local();
    }

    /** Gives the strays a second chance, on a new time line. */
    void readmit() {
        List<Arrival> again = List.copyOf(strays);
        late -= lateStrays;
        wild -= wildStrays;
        Arrays.fill(recent, 0);
        again.forEach(arrival -> keep(cadence.nearest(arrival.sample().micros()), arrival));
    }

    /** Takes back the wild strays that the rows have since come near to. */
    void rescue(long after, long upTo) {
        for (Arrival stray : strays) {
            long time = cadence.nearest(stray.sample().micros());
            if (time > after
                    && time <= upTo
                    && waiting.size() < MAX_STRAYS
                    && waiting.putIfAbsent(time, stray) == null) {
                wild--;
            }
        }
    }

    /** Drops the samples before the first row, and those after a leap. Those far from it count as wild. */
    void confine(long first, long reach, long leap) {
        wild += waiting.headMap(first - reach).size();
        waiting.headMap(first).clear();
        latest = first;
        for (long time : waiting.keySet()) {
            latest = time - latest <= leap ? time : latest;
        }
        wild += waiting.tailMap(latest, false).size();
        waiting.tailMap(latest, false).clear();
    }

    private void forgetStrays() {
        strays.clear();
        lateStrays = 0;
        wildStrays = 0;
    }
}
