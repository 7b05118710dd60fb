package org.gridvigil.io.internal.table;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.gridvigil.io.internal.table.Dialect.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * Sorts readings by time outside memory: each tag's go to a spool, and the tags are then merged. Memory holds a block
 * for each tag and, while they are sorted, all the readings of one tag that came out of order.
 */
final class TagSeries {
    private static final int BLOCK_BYTES = 1 << 13;
    private static final int FIXED_BYTES = 2 + 2 * Long.BYTES;

    private final Spool spool;
    private final List<Series> all = new ArrayList<>();
    private DateOrder order = DateOrder.DMY;
    private String time = "";
    private Stamp stamp = Stamp.of(Stamp.Kind.NUMBER, 0);

    private final class Series {
        private final List<Supplier<ByteBuffer>> blocks = new ArrayList<>();
        private ByteBuffer open = ByteBuffer.allocate(0);
        private @Nullable Stamp last;
        private boolean rising = true;
        private boolean nightly;

        void add(Reading reading) {
            Stamp now = reading.stamp();
            rising &= last == null || (now.dayFirst() >= last.dayFirst() && now.monthFirst() >= last.monthFirst());
            nightly |= now.mayRepeat();
            last = now;
            open = Spool.room(open, FIXED_BYTES + Spool.size(reading.time()) + Spool.size(reading.value()));
            Spool.put(open, reading.time());
            open.put((byte) reading.pass());
            Spool.put(open, reading.value());
            open.put((byte) (reading.isExact() ? 1 : 0))
                    .putLong(reading.quality())
                    .putLong(reading.line());
            if (open.position() >= BLOCK_BYTES) {
                blocks.add(spool.keep(open));
            }
        }

        void finish() {
            blocks.add(spool.keep(open));
            open = ByteBuffer.allocate(0);
        }
    }

    /** Where the merge stands in one tag's readings. */
    private final class Cursor {
        private final int tag;
        private final Iterator<Supplier<ByteBuffer>> blocks;
        private ByteBuffer block = ByteBuffer.allocate(0);

        Cursor(int tag) {
            this.tag = tag;
            blocks = all.get(tag).blocks.iterator();
        }

        @Nullable
        Reading next() {
            while (!block.hasRemaining()) {
                if (!blocks.hasNext()) {
                    return null;
                }
                block = blocks.next().get();
            }
            String text = Spool.text(block);
            if (!text.equals(time)) {
                time = text;
                stamp = Stamp.read(text).orElseThrow();
            }
            return new Reading(
                    tag,
                    time,
                    stamp.in(order),
                    block.get(),
                    Spool.text(block),
                    block.get() == 1,
                    block.getLong(),
                    block.getLong());
        }
    }

    TagSeries(Spool spool) {
        this.spool = spool;
    }

    void add(Reading reading) {
        while (all.size() <= reading.tag()) {
            all.add(new Series());
        }
        all.get(reading.tag()).add(reading);
    }

    /** Puts each of these tags' readings in order, and returns how many had to be left out as of doubtful time. */
    int sort(int[] tags, DateOrder dateOrder, Passes passes) {
        order = dateOrder;
        int doubted = 0;
        for (int tag : tags) {
            Series series = all.get(tag);
            series.finish();
            if (!series.rising || (series.nightly && passes.anyRepeated())) {
                List<Reading> readings = new ArrayList<>();
                Cursor cursor = new Cursor(tag);
                for (Reading reading = cursor.next(); reading != null; reading = cursor.next()) {
                    if (passes.isInDoubt(tag, stamp)) {
                        doubted++;
                    } else {
                        readings.add(reading);
                    }
                }
                if (passes.isNewestFirst(tag)) {
                    Collections.reverse(readings);
                }
                readings.sort(Reading.BY_TIME);
                Series sorted = new Series();
                readings.forEach(sorted::add);
                sorted.finish();
                all.set(tag, sorted);
            }
        }
        return doubted;
    }

    /** Returns the readings of these sorted tags in order of time, and then null. */
    Scans.Readings merge(int[] tags) {
        Cursor[] cursors = new Cursor[all.size()];
        PriorityQueue<Reading> heads =
                new PriorityQueue<>(Reading.BY_TIME.thenComparing(Comparator.comparingInt(Reading::tag)));
        for (int tag : tags) {
            cursors[tag] = new Cursor(tag);
            offer(heads, cursors[tag].next());
        }
        return () -> {
            Reading first = heads.poll();
            if (first != null) {
                offer(heads, cursors[first.tag()].next());
            }
            return first;
        };
    }

    private static void offer(PriorityQueue<Reading> heads, @Nullable Reading reading) {
        if (reading != null) {
            heads.add(reading);
        }
    }
}
