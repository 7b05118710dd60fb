package org.gridvigil.io.internal.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the long form's readings, sorted by time, into rows.
 *
 * <p>A tag may have several readings at one time. If most tags do, the timestamps are coarser than the scan rate, and
 * each set of readings makes a row. If only a few do, the later reading is a correction of the earlier.
 */
final class RowAssembler implements Rows {
    /** The first rows from which it is judged whether the tags share their timestamps. */
    private static final int ALIGNMENT_CHECK_ROWS = 100;

    /** The most readings of one tag with the same timestamp. They are all held in memory. */
    private static final int MAX_ROWS_AT_ONE_TIME = 10_000;

    /** Gives readings, and then null. */
    @FunctionalInterface
    interface Readings {
        @Nullable
        TagReading next();
    }

    private final Header header;
    private final Readings readings;
    private final long period;
    private final QualityCodes qualities;
    private final boolean live;
    private final Consumer<String> warnings;
    private final Cells cells = new Cells();
    private final Deque<Map<Integer, TagReading>> ready = new ArrayDeque<>();

    // The readings of the present time. Layer 0 has each tag's first reading, layer 1 its second, and so on.
    private final List<Map<Integer, TagReading>> layers = new ArrayList<>();
    private final int[] depths;
    private int layersEmitted;
    private @Nullable TagReading first;
    private @Nullable TagReading latest;

    private int direction;
    private boolean ended;
    private boolean warnedOfRepeats;
    private long rows;
    private int fullestRow;
    private long readingsSeen;
    private final BitSet tagsSeen = new BitSet();

    /** If {@code live}, a row is given as soon as it has every tag. */
    RowAssembler(
            Header header,
            Readings readings,
            int tags,
            Dialect dialect,
            QualityCodes qualities,
            boolean live,
            Consumer<String> warnings) {
        this.header = header;
        this.readings = readings;
        this.qualities = qualities;
        this.live = live;
        this.warnings = warnings;
        period = Math.round(dialect.rowSeconds().orElse(0) * Timestamp.SECOND);
        depths = new int[tags];
    }

    /** Consumes the first rows, and refuses the table if the tags do not share their timestamps. */
    void requireAligned() {
        while (!ended && rows < ALIGNMENT_CHECK_ROWS) {
            advance();
        }
    }

    @Override
    public @Nullable Cells next() {
        while (ready.isEmpty() && !ended) {
            advance();
        }
        Map<Integer, TagReading> layer = ready.poll();
        if (layer == null) {
            return null;
        }
        TagReading earliest = layer.values().stream().min(TagReading.BY_TIME).orElseThrow();
        cells.clear(earliest.line());
        cells.add(earliest.time(), false);
        for (int tag = 0; tag < depths.length; tag++) {
            TagReading reading = layer.get(tag);
            if (reading != null && qualities.isGood(reading.quality())) {
                cells.add(reading.value(), reading.isExact());
                cells.setSourceLine(reading.line());
            } else {
                cells.add("", false);
            }
        }
        return cells;
    }

    private void advance() {
        TagReading reading = readings.next();
        ended = reading == null;
        if (reading == null || startsNewRow(reading)) {
            finishTime();
            first = reading;
        }
        if (reading != null) {
            latest = reading;
            add(reading);
        }
    }

    /**
     * Returns whether a reading begins a new row. Without a period, every new time does. With one, a row ends after
     * that period, after a pause of half of it, or when a tag repeats near the period's end.
     */
    private boolean startsNewRow(TagReading reading) {
        if (first == null || latest == null) {
            return true;
        }
        long step = reading.since(latest);
        long age = Math.abs(reading.since(first));
        boolean another = period == 0
                ? step != 0
                : age >= period
                        || Math.abs(step) > period / 2
                        || (depths[reading.tag()] > 0 && age >= 0.9 * (double) period);
        if (another && live && direction * Long.signum(step) < 0) {
            throw new BadInputException(
                    header.place(reading.line(), header.time().main()) + ": "
                            + Text.quote(reading.time()) + " is out of order, after " + Text.quote(latest.time())
                            + ". A stream must be sorted by time. Save it and name the file, which may be in any order.");
        }
        direction = another && direction == 0 ? Long.signum(step) : direction;
        return another;
    }

    private void add(TagReading reading) {
        int depth = depths[reading.tag()];
        TagReading before = depth == 0 ? null : layers.get(depth - 1).get(reading.tag());
        if (before != null && reading.since(before) != 0) {
            // A tag that is faster than the rate gives its latest reading.
            layers.get(depth - 1).put(reading.tag(), reading);
            return;
        }
        if (depth == MAX_ROWS_AT_ONE_TIME) {
            throw new BadInputException(
                    header.place(reading.line(), header.time().main()) + ": this tag has over "
                            + Text.count(depth, "reading") + " at " + Text.quote(reading.time())
                            + ", which is the limit. Export the times in full.");
        }
        if (depth == layers.size()) {
            layers.add(new HashMap<>());
        }
        layers.get(depth).put(reading.tag(), reading);
        depths[reading.tag()]++;
        if (live && depth == layersEmitted && layers.get(depth).size() == depths.length) {
            emit(layersEmitted++);
        }
    }

    private void finishTime() {
        if (!layers.isEmpty()) {
            int whole = 1;
            while (whole < layers.size()
                    && 2 * layers.get(whole).size() > layers.get(0).size()) {
                whole++;
            }
            Map<Integer, TagReading> last = layers.get(whole - 1);
            layers.subList(whole, layers.size())
                    .forEach(layer -> layer.values().forEach(again -> correct(last, again)));
            while (layersEmitted < whole) {
                emit(layersEmitted++);
            }
            noteAlignment(layers.get(0));
        }
        if (ended ? rows < ALIGNMENT_CHECK_ROWS : rows == ALIGNMENT_CHECK_ROWS) {
            checkAlignment();
        }
        layers.clear();
        layersEmitted = 0;
        Arrays.fill(depths, 0);
    }

    /** Makes a layer into a row, unless it only repeats the layer before it, as happens where exports overlap. */
    private void emit(int depth) {
        Map<Integer, TagReading> layer = layers.get(depth);
        if (depth == 0 || !layer.values().stream().allMatch(reading -> repeats(layers.get(depth - 1), reading))) {
            ready.add(layer);
        }
    }

    private static boolean repeats(Map<Integer, TagReading> layer, TagReading reading) {
        TagReading before = layer.get(reading.tag());
        return before != null && before.value().equals(reading.value()) && before.quality() == reading.quality();
    }

    private void correct(Map<Integer, TagReading> layer, TagReading again) {
        if (!repeats(layer, again) && qualities.isGood(again.quality())) {
            if (!warnedOfRepeats) {
                warnedOfRepeats = true;
                warnings.accept(header.source() + ", line " + again.line() + ": the tag already has another reading at "
                        + Text.quote(again.time()) + ". Here and from now on the last good one counts"
                        + (live ? ", unless its row is already complete." : "."));
            }
            layer.put(again.tag(), again);
        }
    }

    private void noteAlignment(Map<Integer, TagReading> layer) {
        if (++rows <= ALIGNMENT_CHECK_ROWS) {
            fullestRow = Math.max(fullestRow, layer.size());
            readingsSeen += layer.size();
            layer.keySet().forEach(tagsSeen::set);
        }
    }

    private void checkAlignment() {
        String place = header.place(header.line(), header.time().main());
        String remedy =
                " Gather them into rows with " + Setting.GATHER_SECONDS + ", in seconds: 4 for a scan every 4 seconds.";
        if (period == 0 && rows > 0 && 2 * fullestRow <= tagsSeen.cardinality()) {
            throw new BadInputException(
                    place + ": the tags do not share their times, so no time has enough readings to compare." + remedy);
        }
        if (period == 0 && 2 * readingsSeen < rows * tagsSeen.cardinality()) {
            warnings.accept(place + ": most tags have no reading at most times, and will look silent." + remedy);
        }
    }
}
