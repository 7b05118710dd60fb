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

/** Turns a table with one row a reading into one with a row a time and a column a tag. */
final class LongForm {
    private static final int RUN_OF_A_SORTED_TAG = 20;

    private final Header header;
    private final LongColumns columns;
    private final Lookahead rows;
    private final Dialect dialect;
    private final Consumer<String> warnings;
    private final Qualities qualities;
    private final Passes passes = new Passes();
    private String time = "";
    private Optional<Stamp> stamp = Optional.empty();

    /** The table that results. */
    record Wide(Header header, Rows rows) {}

    LongForm(Header header, LongColumns found, Rows rows, Dialect dialect, Consumer<String> warnings) {
        this.header = header;
        this.rows = new Lookahead(rows);
        this.columns = found.withQualityIn(header, this.rows.peek(0));
        this.dialect = dialect;
        this.warnings = warnings;
        qualities = new Qualities(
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

    /** A stream stays live if its tags are listed and it comes in order of time. Anything else is read whole and sorted. */
    Wide widen(Vocabulary vocabulary, boolean isStream, Spool spool) {
        boolean listed = !vocabulary.listed().isEmpty();
        boolean live = isStream && listed && (vocabulary.listed().size() == 1 || !startsSortedByTag());
        if (isStream && !live) {
            warnings.accept(header.source() + ": reading to the end before watching, because "
                    + (listed
                            ? "the rows are sorted by tag."
                            : "only a meter file (" + Setting.METER_FILE + ") could list the tags in advance."));
        }
        Tags tags = new Tags(
                vocabulary,
                live,
                tag -> warnings.accept(header.source() + ": ignoring tags that the meter file leaves out, such as "
                        + Text.quote(tag) + "."));
        Rows wide = live
                ? new Scans(header, () -> nextLive(tags), tags.names().size(), dialect, qualities, true, warnings)
                : sorted(tags, vocabulary, spool);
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
        for (int index = 1; first != null && index < RUN_OF_A_SORTED_TAG; index++) {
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

    private @Nullable Reading nextLive(Tags tags) {
        Reading reading = next(tags);
        if (reading != null) {
            settleQualities(false, reading.line());
        }
        return reading;
    }

    private Rows sorted(Tags tags, Vocabulary vocabulary, Spool spool) {
        TagSeries series = new TagSeries(spool);
        Dates dates = new Dates();
        for (Reading reading = next(tags); reading != null; reading = next(tags)) {
            dates.add(reading.stamp());
            series.add(reading);
        }
        if (tags.names().isEmpty()) {
            throw new BadInputException(header.place() + ": no readings follow the header. Check the export.");
        }
        settleQualities(true, header.line());
        if (dates.order().isEmpty() && !dates.isBrief()) {
            throw Dates.unknownOrder()
                    .at(header.place(header.line(), header.time().main()));
        }
        // The times of other tags must not make rows.
        List<String> names = tags.names();
        boolean anyWanted = names.stream().anyMatch(vocabulary::wants);
        int[] wanted = IntStream.range(0, names.size())
                .filter(tag -> !anyWanted || vocabulary.wants(names.get(tag)))
                .toArray();
        int doubted = series.sort(wanted, dates.order().orElse(Dialect.DateOrder.DMY), passes);
        if (doubted > 0) {
            warnings.accept(
                    header.source() + ": leaving out " + Text.count(doubted, "reading")
                            + " in the hour that daylight saving repeats, since nothing says to which pass they belong. Times with a zone would.");
        }
        new Scans(header, series.merge(wanted), names.size(), dialect, qualities, false, later -> {}).requireAligned();
        return new Scans(header, series.merge(wanted), names.size(), dialect, qualities, false, warnings);
    }

    private void settleQualities(boolean whole, long line) {
        try {
            qualities.requireSettled(whole);
        } catch (BadInputException e) {
            throw e.at(header.place(line, columns.quality()));
        }
    }

    private @Nullable Reading next(Tags tags) {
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
                Stamp when = stamp(header.time().text(row));
                int pass = passes.of(tag, when);
                column = columns.unit();
                tags.stateUnit(tag, column < 0 ? "" : row.text(column));
                column = columns.quality();
                long quality = qualities.code(column < 0 ? "" : row.text(column));
                return new Reading(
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

    private Stamp stamp(String text) {
        if (!text.equals(time)) {
            time = text;
            stamp = Stamp.read(text)
                    .map(read -> dialect.dateOrder().map(read::in).orElse(read));
        }
        return stamp.orElseThrow(() -> new BadInputException(Text.quote(text)
                + " is not a time that can be read. Write it as 2025-07-01 13:05:00, or as seconds since 1970."));
    }
}
