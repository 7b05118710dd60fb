package org.gridvigil.io.internal.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table in which each tag has a time column of its own, and perhaps a quality. The cells of one row need not share a
 * time, because a tag with a gap has its later readings higher up.
 *
 * @param stride the number of columns of one tag
 */
record PairedColumns(Header header, int stride) {
    private static final int MAX_NOTES = 10;
    private static final Set<String> NO_TAGS = Set.of("", "value", "val", "wert");

    /** Recognises this layout by the first row with numbers, in which times and values must alternate. */
    static Optional<PairedColumns> find(Header header, PeekableRows rows) {
        if (header.time().clock() >= 0) {
            return Optional.empty();
        }
        Optional<Cells> first = IntStream.range(0, MAX_NOTES)
                .mapToObj(rows::peek)
                .takeWhile(Objects::nonNull)
                .filter(row -> row.numericCells() > 0)
                .findFirst();
        return first.flatMap(row -> Stream.of(new PairedColumns(header, 2), new PairedColumns(header, 3))
                .filter(pairs -> pairs.fits(row))
                .findFirst());
    }

    private boolean fits(Cells row) {
        int width = header.names().size();
        IntPredicate isTime = column -> Timestamp.read(row.text(column))
                .filter(stamp -> TimeColumns.isTimeName(header.names().get(column))
                        || (stamp.hasDate() && stamp.kind() != Timestamp.Kind.EPOCH))
                .isPresent();
        return width >= 2 * stride
                && width % stride == 0
                && isTime.test(0)
                && IntStream.range(1, width / stride).anyMatch(tag -> isTime.test(tag * stride))
                && IntStream.range(0, width)
                        .allMatch(column -> row.length(column) == 0
                                || (isTime.test(column) == (column % stride == 0)
                                        && (column % stride < 2
                                                || QualityCodes.isInName(
                                                        header.names().get(column))
                                                || QualityCodes.isGoodOrBadWord(row.text(column)))));
    }

    LongForm asLongForm(PeekableRows rows, Dialect dialect, Consumer<String> warnings) {
        // The first tag may have fewer readings than the others. So a row with no first time must not be skipped as a
        // note.
        Rows body = new DataRows(
                rows,
                new Header(header.source(), header.line(), header.names(), header.units(), header.time(), false),
                stride == 2,
                warnings);
        Deque<Cells> readings = new ArrayDeque<>();
        Rows each = () -> {
            while (readings.isEmpty()) {
                Cells row = body.next();
                if (row == null) {
                    return null;
                }
                IntStream.range(0, header.names().size() / stride)
                        .filter(tag -> row.length(tag * stride) + row.length(tag * stride + 1) > 0)
                        .forEach(tag -> readings.add(reading(row, tag * stride)));
            }
            return readings.remove();
        };
        Header columns = new Header(
                header.source(),
                header.line(),
                List.of("time", "value", "quality", "tag", "unit"),
                column -> "",
                new TimeColumns(0, -1, -1),
                true);
        return new LongForm(columns, new LongColumns(3, 1, 2, 4), each, dialect, warnings);
    }

    private Cells reading(Cells row, int time) {
        String name = header.names().get(time + 1);
        Cells reading = new Cells();
        reading.clear(row.line());
        reading.add(row.text(time), false);
        reading.add(row.text(time + 1), row.isExact(time + 1));
        reading.add(stride > 2 ? row.text(time + 2) : "", false);
        reading.add(NO_TAGS.contains(Table.key(name)) ? header.names().get(time) : name, false);
        reading.add(header.units().apply(time + 1), false);
        return reading;
    }
}
