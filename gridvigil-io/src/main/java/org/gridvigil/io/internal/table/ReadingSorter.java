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
final class ReadingSorter {
    private static final int BLOCK_BYTES = 1 << 13;
    private static final int FIXED_BYTES = 2 + 2 * Long.BYTES;

    private final Spool spool;
    private final List<Series> all = new ArrayList<>();
    private DateOrder order = DateOrder.DMY;
    private String time = "";
    private Timestamp stamp = Timestamp.of(Timestamp.Kind.NUMBER, 0);

    private final class Series {
        private final List<Supplier<ByteBuffer>> blocks = new ArrayList<>();
        private ByteBuffer open = ByteBuffer.allocate(0);
        private @Nullable Timestamp last;
        private boolean isSorted = true;
        private boolean mayHaveRepeatedHour;

        void add(TagReading reading) {
            Timestamp now = reading.stamp();
            isSorted &= last == null || (now.dayFirst() >= last.dayFirst() && now.monthFirst() >= last.monthFirst());
            mayHaveRepeatedHour |= now.mayRepeat();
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
        TagReading next() {
            while (!block.hasRemaining()) {
                if (!blocks.hasNext()) {
                    return null;
                }
                block = blocks.next().get();
            }
            String text = Spool.text(block);
            if (!text.equals(time)) {
                time = text;
                stamp = Timestamp.read(text).orElseThrow();
            }
            return new TagReading(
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

    ReadingSorter(Spool spool) {
        this.spool = spool;
    }

    void add(TagReading reading) {
        while (all.size() <= reading.tag()) {
            all.add(new Series());
        }
        all.get(reading.tag()).add(reading);
    }

    /** Sorts each of these tags' readings. Returns how many were left out because their time is ambiguous. */
    int sort(int[] tags, DateOrder dateOrder, RepeatedHour repeatedHour) {
        order = dateOrder;
        int ambiguousReadings = 0;
        for (int tag : tags) {
            Series series = all.get(tag);
            series.finish();
            if (!series.isSorted || (series.mayHaveRepeatedHour && repeatedHour.anyRepeated())) {
                List<TagReading> readings = new ArrayList<>();
                Cursor cursor = new Cursor(tag);
                for (TagReading reading = cursor.next(); reading != null; reading = cursor.next()) {
                    if (repeatedHour.isAmbiguous(tag, stamp)) {
                        ambiguousReadings++;
                    } else {
                        readings.add(reading);
                    }
                }
                if (repeatedHour.isNewestFirst(tag)) {
                    Collections.reverse(readings);
                }
                readings.sort(TagReading.BY_TIME);
                Series sorted = new Series();
                readings.forEach(sorted::add);
                sorted.finish();
                all.set(tag, sorted);
            }
        }
        return ambiguousReadings;
    }

    /** Returns the readings of these sorted tags in order of time, and then null. */
    RowAssembler.Readings merge(int[] tags) {
        Cursor[] cursors = new Cursor[all.size()];
        PriorityQueue<TagReading> heads =
                new PriorityQueue<>(TagReading.BY_TIME.thenComparing(Comparator.comparingInt(TagReading::tag)));
        for (int tag : tags) {
            cursors[tag] = new Cursor(tag);
            offer(heads, cursors[tag].next());
        }
        return () -> {
            TagReading first = heads.poll();
            if (first != null) {
                offer(heads, cursors[first.tag()].next());
            }
            return first;
        };
    }

    private static void offer(PriorityQueue<TagReading> heads, @Nullable TagReading reading) {
        if (reading != null) {
            heads.add(reading);
        }
    }
}
