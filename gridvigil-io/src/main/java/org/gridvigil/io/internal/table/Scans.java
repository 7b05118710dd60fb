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
 * Gathers readings that come in order of time into rows. Where most tags have several different readings at one time, the
 * times are coarser than the scans, and each makes a row. Where only a few do, the later reading corrects the earlier.
 */
final class Scans implements Rows {
    private static final int ROWS_THAT_SHOW_ALIGNMENT = 100;
    private static final int MAX_ROWS_AT_ONE_TIME = 10_000;

    /** Gives readings, and then null. */
    @FunctionalInterface
    interface Readings {
        @Nullable
        Reading next();
    }

    private final Header header;
    private final Readings readings;
    private final long period;
    private final Qualities qualities;
    private final boolean live;
    private final Consumer<String> warnings;
    private final Cells cells = new Cells();
    private final Deque<Map<Integer, Reading>> ready = new ArrayDeque<>();

    // The time that is being gathered. Each tag's first reading is in the first layer, its second in the next, and so
    // on.
    private final List<Map<Integer, Reading>> layers = new ArrayList<>();
    private final int[] depths;
    private int layersGiven;
    private @Nullable Reading first;
    private @Nullable Reading latest;

    private int direction;
    private boolean ended;
    private boolean warnedOfRepeats;
    private long rows;
    private int fullestRow;
    private long readingsSeen;
    private final BitSet tagsSeen = new BitSet();

    /** If {@code live}, a row is given as soon as it has every tag. */
    Scans(
            Header header,
            Readings readings,
            int tags,
            Dialect dialect,
            Qualities qualities,
            boolean live,
            Consumer<String> warnings) {
        this.header = header;
        this.readings = readings;
        this.qualities = qualities;
        this.live = live;
        this.warnings = warnings;
        period = Math.round(dialect.rowSeconds().orElse(0) * Stamp.SECOND);
        depths = new int[tags];
    }

    /** Uses up the first rows, to refuse times that are not aligned before anything is made of them. */
    void requireAligned() {
        while (!ended && rows < ROWS_THAT_SHOW_ALIGNMENT) {
            advance();
        }
    }

    @Override
    public @Nullable Cells next() {
        while (ready.isEmpty() && !ended) {
            advance();
        }
        Map<Integer, Reading> layer = ready.poll();
        if (layer == null) {
            return null;
        }
        Reading earliest = layer.values().stream().min(Reading.BY_TIME).orElseThrow();
        cells.clear(earliest.line());
        cells.add(earliest.time(), false);
        for (int tag = 0; tag < depths.length; tag++) {
            Reading reading = layer.get(tag);
            if (reading != null && qualities.isGood(reading.quality())) {
                cells.add(reading.value(), reading.isExact());
                cells.cameFrom(reading.line());
            } else {
                cells.add("", false);
            }
        }
        return cells;
    }

    private void advance() {
        Reading reading = readings.next();
        ended = reading == null;
        if (reading == null || startsAnother(reading)) {
            close();
            first = reading;
        }
        if (reading != null) {
            latest = reading;
            add(reading);
        }
    }

    /** With a rate, a row ends after its period, after a silence of half of that, or when a tag comes round again. */
    private boolean startsAnother(Reading reading) {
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

    private void add(Reading reading) {
        int depth = depths[reading.tag()];
        Reading before = depth == 0 ? null : layers.get(depth - 1).get(reading.tag());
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
        if (live && depth == layersGiven && layers.get(depth).size() == depths.length) {
            give(layersGiven++);
        }
    }

    private void close() {
        if (!layers.isEmpty()) {
            int whole = 1;
            while (whole < layers.size()
                    && 2 * layers.get(whole).size() > layers.get(0).size()) {
                whole++;
            }
            Map<Integer, Reading> last = layers.get(whole - 1);
            layers.subList(whole, layers.size())
                    .forEach(layer -> layer.values().forEach(again -> correct(last, again)));
            while (layersGiven < whole) {
                give(layersGiven++);
            }
            noteAlignment(layers.get(0));
        }
        if (ended ? rows < ROWS_THAT_SHOW_ALIGNMENT : rows == ROWS_THAT_SHOW_ALIGNMENT) {
            checkAlignment();
        }
        layers.clear();
        layersGiven = 0;
        Arrays.fill(depths, 0);
    }

    /** A layer that only repeats the one before it comes from exports that overlap. */
    private void give(int depth) {
        Map<Integer, Reading> layer = layers.get(depth);
        if (depth == 0 || !layer.values().stream().allMatch(reading -> repeats(layers.get(depth - 1), reading))) {
            ready.add(layer);
        }
    }

    private static boolean repeats(Map<Integer, Reading> layer, Reading reading) {
        Reading before = layer.get(reading.tag());
        return before != null && before.value().equals(reading.value()) && before.quality() == reading.quality();
    }

    private void correct(Map<Integer, Reading> layer, Reading again) {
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

    private void noteAlignment(Map<Integer, Reading> layer) {
        if (++rows <= ROWS_THAT_SHOW_ALIGNMENT) {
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
