package org.gridvigil.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Turns the long form, with one row for each reading, into a table with a row for each time and a column for each tag.
 */
final class LongForm {
    /**
     * The rows of a stream that are examined to tell whether it is sorted by tag. They are few, since it may be live.
     */
    private static final int SORT_ORDER_LOOKAHEAD = 20;

    private final Header header;
    private final LongColumns columns;
    private final PeekableRows rows;
    private final Dialect dialect;
    private final Consumer<String> warnings;
    private final QualityCodes qualities;
    private final RepeatedHour repeatedHour = new RepeatedHour();
    private String time = "";
    private Optional<Timestamp> stamp = Optional.empty();

    /** The table that results. */
    record Wide(Header header, Rows rows) {}

    LongForm(Header header, LongColumns found, Rows rows, Dialect dialect, Consumer<String> warnings) {
        this.header = header;
        this.rows = new PeekableRows(rows);
        this.columns = found.withQualityIn(header, this.rows.peek(0));
        this.dialect = dialect;
        this.warnings = warnings;
        qualities = new QualityCodes(
                dialect.goodQualities(),
                columns.quality() < 0 ? "" : Table.key(header.names().get(columns.quality())));
        if (!header.time().exist()) {
            throw new BadInputException(header.place()
                    + ": a table of tags and values needs a time for each. Add the column, or name it 'time'.");
        }
        if (columns.quality() < 0 && !dialect.goodQualities().isEmpty()) {
            throw new BadInputException(header.place() + ": " + Setting.GOOD_QUALITIES
                    + " is given, but no column is known to hold the quality. Name that column 'quality'.");
        }
        List<String> others = columns.others(header)
                .mapToObj(header.names()::get)
                .filter(name -> !name.isEmpty())
                .toList();
        if (!others.isEmpty()) {
            warnings.accept(header.place() + ": ignoring " + Text.few(others)
                    + ". If one of these says which readings are good, name it 'quality'.");
        }
    }

    /**
     * Returns the wide table. A stream is converted as it arrives, if its tags are listed and it is sorted by time.
     * Anything else is first read to its end and sorted.
     */
    Wide widen(KnownColumnNames knownNames, boolean isStream, Spool spool) {
        boolean listed = !knownNames.listed().isEmpty();
        boolean live = isStream && listed && (knownNames.listed().size() == 1 || !startsSortedByTag());
        if (isStream && !live) {
            warnings.accept(header.source() + ": reading to the end before watching, because "
                    + (listed
                            ? "the rows are sorted by tag."
                            : "only a meter file (" + Setting.METER_FILE + ") could list the tags in advance."));
        }
        TagIndex tags = new TagIndex(
                knownNames,
                live,
                tag -> warnings.accept(header.source() + ": ignoring tags that the meter file leaves out, such as "
                        + Text.quote(tag) + "."));
        Rows wide = live
                ? new RowAssembler(
                        header, () -> nextLive(tags), tags.names().size(), dialect, qualities, true, warnings)
                : sorted(tags, knownNames, spool);
        List<String> names =
                new ArrayList<>(List.of(header.names().get(header.time().main())));
        names.addAll(tags.names());
        String ofAll = Label.of(header.names().get(columns.value())).unit();
        String common = Label.isUnit(ofAll) ? ofAll : header.units().apply(columns.value());
        return new Wide(
                new Header(
                        header.source(),
                        header.line(),
                        List.copyOf(names),
                        column -> column == 0 ? "" : tags.unit(column - 1).isEmpty() ? common : tags.unit(column - 1),
                        new TimeColumns(0, -1, -1),
                        true),
                wide);
    }

    private boolean startsSortedByTag() {
        Cells first = rows.peek(0);
        for (int index = 1; first != null && index < SORT_ORDER_LOOKAHEAD; index++) {
            Cells row = rows.peek(index);
            if (row == null || !row.holds(columns.tag(), first.text(columns.tag()))) {
                Cells before = rows.peek(index - 1);
                String start = header.time().text(first);
                return row != null
                        && before != null
                        && header.time().text(row).equals(start)
                        && !header.time().text(before).equals(start);
            }
        }
        return first != null;
    }

    private @Nullable TagReading nextLive(TagIndex tags) {
        TagReading reading = next(tags);
        if (reading != null) {
            requireUnambiguousQualities(false, reading.line());
        }
        return reading;
    }

    private Rows sorted(TagIndex tags, KnownColumnNames knownNames, Spool spool) {
        ReadingSorter series = new ReadingSorter(spool);
        Dates dates = new Dates();
        for (TagReading reading = next(tags); reading != null; reading = next(tags)) {
            dates.add(reading.stamp());
            series.add(reading);
        }
        if (tags.names().isEmpty()) {
            throw new BadInputException(header.place() + ": no readings follow the header. Check the export.");
        }
        requireUnambiguousQualities(true, header.line());
        if (dates.order().isEmpty() && !dates.spansAtMostOneDay()) {
            throw Dates.unknownOrder()
                    .at(header.place(header.line(), header.time().main()));
        }
        // Unwanted tags are left out, since their times would add empty rows.
        List<String> names = tags.names();
        boolean anyWanted = names.stream().anyMatch(knownNames::isWanted);
        int[] wanted = IntStream.range(0, names.size())
                .filter(tag -> !anyWanted || knownNames.isWanted(names.get(tag)))
                .toArray();
        int ambiguousReadings = series.sort(wanted, dates.order().orElse(Dialect.DateOrder.DMY), repeatedHour);
        if (ambiguousReadings > 0) {
            warnings.accept(
                    header.source() + ": leaving out " + Text.count(ambiguousReadings, "reading")
                            + " in the hour that daylight saving repeats, since nothing says to which pass they belong. Times with a zone would.");
        }
        new RowAssembler(header, series.merge(wanted), names.size(), dialect, qualities, false, later -> {})
                .requireAligned();
        return new RowAssembler(header, series.merge(wanted), names.size(), dialect, qualities, false, warnings);
    }

    private void requireUnambiguousQualities(boolean whole, long line) {
        try {
            qualities.requireUnambiguous(whole);
        } catch (BadInputException e) {
            throw e.at(header.place(line, columns.quality()));
        }
    }

    private @Nullable TagReading next(TagIndex tags) {
        for (Cells row = rows.next(); row != null; row = rows.next()) {
            int column = columns.tag();
            try {
                if (row.length(column) == 0) {
                    throw new BadInputException("the tag is missing. Fill it in, or remove the row.");
                }
                int tag = tags.number(row.text(column));
                if (tag < 0) {
                    continue;
                }
                column = header.time().main();
                Timestamp when = stamp(header.time().text(row));
                int pass = repeatedHour.of(tag, when);
                column = columns.unit();
                tags.stateUnit(tag, column < 0 ? "" : row.text(column));
                column = columns.quality();
                long quality = qualities.code(column < 0 ? "" : row.text(column));
                return new TagReading(
                        tag,
                        time,
                        when,
                        pass,
                        row.text(columns.value()),
                        row.isExact(columns.value()),
                        quality,
                        row.line());
            } catch (BadInputException e) {
                throw e.at(header.place(row.line(), column));
            }
        }
        return null;
    }

    private Timestamp stamp(String text) {
        if (!text.equals(time)) {
            time = text;
            stamp = Timestamp.read(text)
                    .map(read -> dialect.dateOrder().map(read::in).orElse(read));
        }
        return stamp.orElseThrow(() -> new BadInputException(Text.quote(text)
                + " is not a time that can be read. Write it as 2025-07-01 13:05:00, or as seconds since 1970."));
    }
}
