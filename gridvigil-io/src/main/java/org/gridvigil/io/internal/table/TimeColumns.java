package org.gridvigil.io.internal.table;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.table.Timestamp.Kind;

/** Where a table has its time: in one column, or in a date, a time of day and perhaps a zone. -1 stands for none. */
record TimeColumns(int main, int clock, int zone) {
    static final TimeColumns NONE = new TimeColumns(-1, -1, -1);

    private static final Set<String> NAMES = CellKeywords.words("""
            time timestamp datetime date/time date-time date&time dateandtime date utc timeutc utctime timestamputc
            datetimeutc localtime timelocal timeofday eventtime sourcetimestamp epoch unixtime t ts
            zeit zeitstempel datum uhrzeit heure horodatage fecha hora
            """);
    private static final Set<String> ZONE_NAMES = Set.of("timezone", "tz", "utcoffset");

    static boolean isTimeName(String name) {
        return NAMES.contains(Table.key(Label.of(name).name()));
    }

    /**
     * Finds the time columns by their names and by a sample row, since a column of timestamps may have any name or
     * none.
     */
    static TimeColumns find(List<String> names, Cells sample, KnownColumnNames knownNames) {
        int[] free = IntStream.range(0, names.size())
                .filter(column -> !knownNames.isWanted(names.get(column)))
                .toArray();
        IntPredicate named = column -> isTimeName(names.get(column));
        IntPredicate whole = holds(sample, Kind.LOCAL, Kind.ZONED);
        IntPredicate midnight = column -> Timestamp.read(sample.text(column))
                .filter(stamp -> stamp.kind() == Kind.LOCAL && stamp.dayFirst() % Timestamp.DAY == 0)
                .isPresent();
        int zone = first(free, column -> ZONE_NAMES.contains(Table.key(names.get(column))));
        int clock = preferring(free, named, holds(sample, Kind.CLOCK));
        int date = preferring(free, named, holds(sample, Kind.DATE).or(midnight));
        int main = first(free, named.and(whole.or(holds(sample, Kind.EPOCH))));
        if (clock >= 0 && date >= 0 && (main < 0 || (main == date && named.test(clock)))) {
            return new TimeColumns(date, clock, -1).withZone(zone, sample);
        }
        if (clock >= 0 && main < 0) {
            // A date such as 20190701 is a plain number until a time of day follows it.
            int compact = first(
                    free, named.and(column -> column != clock && new TimeColumns(column, clock, -1).isIn(sample)));
            if (compact >= 0) {
                return new TimeColumns(compact, clock, -1).withZone(zone, sample);
            }
        }
        main = main >= 0 ? main : first(free, named.and(holds(sample, Kind.DATE).negate()));
        main = main >= 0 ? main : preferring(free, named, named.or(whole).or(holds(sample, Kind.DATE, Kind.CLOCK)));
        return main < 0 ? NONE : new TimeColumns(main, -1, -1).withZone(zone, sample);
    }

    private TimeColumns withZone(int column, Cells sample) {
        TimeColumns zoned = new TimeColumns(main, clock, column);
        return kind(text(sample)).equals(Optional.of(Kind.LOCAL))
                        && kind(zoned.text(sample)).equals(Optional.of(Kind.ZONED))
                ? zoned
                : this;
    }

    private static Optional<Kind> kind(String text) {
        return Timestamp.read(text).map(Timestamp::kind);
    }

    private static IntPredicate holds(Cells sample, Kind... kinds) {
        return column ->
                kind(sample.text(column)).filter(List.of(kinds)::contains).isPresent();
    }

    private static int first(int[] columns, IntPredicate test) {
        return IntStream.of(columns).filter(test).findFirst().orElse(-1);
    }

    private static int preferring(int[] columns, IntPredicate preferred, IntPredicate test) {
        int column = first(columns, preferred.and(test));
        return column >= 0 ? column : first(columns, test);
    }

    boolean exist() {
        return main >= 0;
    }

    boolean include(int column) {
        return column == main || column == clock || column == zone;
    }

    /** Returns whether a row has a time that can be read. */
    boolean isIn(Cells row) {
        return Timestamp.read(text(row)).isPresent();
    }

    /** Returns a row's time as it is written, with a space between its cells. */
    String text(Cells row) {
        String text = main < 0 ? "" : row.text(main);
        text = clock < 0 ? text : (text + " " + row.text(clock)).strip();
        return zone < 0 ? text : (text + " " + row.text(zone)).strip();
    }
}
