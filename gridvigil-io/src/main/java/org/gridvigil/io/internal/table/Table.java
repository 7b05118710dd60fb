package org.gridvigil.io.internal.table;

import java.io.InputStream;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A header and then one row at a time, from delimited text, gzip, xlsx or synchrophasor traffic. Every error message
 * names the file, line and column.
 *
 * <p>A table of readings comes without its titles, units, totals and notes, and with a column a tag even if it was
 * exported with a row a reading. Not thread-safe.
 */
public final class Table implements Heading, RowValues, AutoCloseable {
    /** The most rows that are read ahead, to find the decimal mark or the order of the times. */
    private static final int MAX_ROWS_AHEAD = 1000;

    /** The distinct times that are read ahead in a file, to find its direction and its rate. */
    private static final int FILE_TIMES_TO_PEEK = 16;

    /** The same for a stream. They are fewer, because each must be waited for. */
    private static final int STREAM_TIMES_TO_PEEK = 3;

    private final TableSource source;
    private final Header header;
    private final Dialect dialect;
    private final NumberParser numbers;
    private final boolean widened;
    private final BitSet flags;
    private PeekableRows rows;
    private Cells row = new Cells();
    private int[] numberColumns;
    private @Nullable List<Timestamp> firstTimes;

    private Table(TableSource source, RawTable rawTable, Header header, Rows rows, Dialect dialect, boolean widened) {
        flags = rows instanceof QualityFilteredRows flagged ? flagged.columns() : new BitSet();
        this.source = source;
        this.header = header;
        this.dialect = dialect;
        this.rows = new PeekableRows(rows);
        this.widened = widened;
        numbers = new NumberParser(dialect.decimal(), rawTable.commaSeparated(), dialect.missing(), this::showNumbers);
        numberColumns = IntStream.range(0, header.names().size())
                .filter(column -> holdsReadings(column))
                .toArray();
    }

    /** Opens a file of readings with no options, no list of names and no warnings. */
    public static Table open(Path file) {
        return open(file, Dialect.UNSTATED, List.of(), warning -> {});
    }

    /**
     * Opens a file of readings.
     *
     * @param names the columns or tags that are wanted, by which the header is found; if none, meter names serve
     */
    public static Table open(Path file, Dialect dialect, List<String> names, Consumer<String> warnings) {
        return ofReadings(TableSource.of(file), dialect, new KnownColumnNames(names), warnings);
    }

    /** Starts on a stream of readings, which {@link #close} closes. It waits for the header and the first row. */
    public static Table open(
            String name, InputStream bytes, Dialect dialect, List<String> names, Consumer<String> warnings) {
        return ofReadings(
                new TableSource(name, bytes, Optional.empty()), dialect, new KnownColumnNames(names), warnings);
    }

    private static Table ofReadings(
            TableSource source, Dialect dialect, KnownColumnNames knownNames, Consumer<String> warnings) {
        return closingOnError(source, () -> {
            RawTable rawTable = source.open(dialect, true, knownNames, warnings);
            Header header = Header.of(rawTable, knownNames);
            Optional<LongColumns> columns = LongColumns.find(header.names(), knownNames);
            Optional<PairedColumns> pairs =
                    columns.isPresent() ? Optional.empty() : PairedColumns.find(header, rawTable.rows());
            if (columns.isEmpty() && pairs.isEmpty()) {
                PeekableRows body = new PeekableRows(new DataRows(rawTable.rows(), header, true, warnings));
                return new Table(
                        source,
                        rawTable,
                        header,
                        QualityFilteredRows.of(header, body, knownNames, dialect),
                        dialect,
                        false);
            }
            LongForm form = pairs.map(paired -> paired.asLongForm(rawTable.rows(), dialect, warnings))
                    .orElseGet(() -> {
                        boolean endsInValues =
                                columns.orElseThrow().value() == header.names().size() - 1;
                        return new LongForm(
                                header,
                                columns.orElseThrow(),
                                new DataRows(rawTable.rows(), header, endsInValues, warnings),
                                dialect,
                                warnings);
                    });
            LongForm.Wide wide = form.widen(knownNames, source.isStream(), source.spool());
            return new Table(source, rawTable, wide.header(), wide.rows(), dialect, true);
        });
    }

    /**
     * Opens a list, such as a meter file, whose columns have these names. The dialect was given for the readings, so
     * here it only decides what would otherwise be refused as ambiguous.
     */
    public static Table openList(Path file, Dialect dialect, List<String> names) {
        TableSource source = TableSource.of(file);
        return closingOnError(source, () -> {
            RawTable rawTable = source.open(dialect, false, new KnownColumnNames(names), warning -> {});
            Header header = Header.plain(rawTable);
            Rows rows = () -> {
                Cells next = rawTable.rows().next();
                while (next != null && header.isRepeatedBy(next)) {
                    next = rawTable.rows().next();
                }
                if (next != null) {
                    header.requireNoMore(next);
                }
                return next;
            };
            Dialect own = new Dialect(
                    dialect.encoding(),
                    dialect.decimal().filter(mark -> !rawTable.commaSeparated()),
                    List.of(),
                    dialect.sheet(),
                    List.of(),
                    Optional.empty(),
                    OptionalDouble.empty());
            return new Table(source, rawTable, header, rows, own, false);
        });
    }

    private static Table closingOnError(TableSource source, Supplier<Table> opening) {
        try {
            return opening.get();
        } catch (RuntimeException e) {
            source.close();
            throw e;
        }
    }

    /**
     * Returns the form in which names are compared: without letter case, spaces, underscores or a spreadsheet's text
     * mark. A break between two digits stays, since {@code 1_12} is not {@code 11_2}.
     */
    public static String key(String columnName) {
        String name = Normalizer.normalize(columnName, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        StringBuilder key = new StringBuilder(name.length());
        boolean afterDigit = false;
        boolean afterBreak = false;
        for (int index = name.startsWith("'") ? 1 : 0; index < name.length(); index++) {
            char character = name.charAt(index);
            boolean isBreak = character == '_' || Cells.isSpace(character);
            if (!isBreak) {
                boolean isDash = (character >= '\u2010' && character <= '\u2014') || character == '\u2212';
                key.append(afterBreak && afterDigit && Character.isDigit(character) ? "_" : "")
                        .append(isDash ? '-' : character);
                afterDigit = Character.isDigit(character);
            }
            afterBreak = isBreak;
        }
        return key.toString();
    }

    /** Returns the file's name, with the sheet's if it is a workbook. */
    @Override
    public String name() {
        return header.source();
    }

    @Override
    public List<String> header() {
        return header.names();
    }

    @Override
    public String unit(int column) {
        // A live long form tells its units only with its readings.
        rows.peek(0);
        return header.units().apply(column);
    }

    /** Returns the first column that has one of these names, each given as a {@link #key}. */
    public OptionalInt find(String... keys) {
        return IntStream.range(0, header().size())
                .filter(column -> List.of(keys).contains(key(header().get(column))))
                .findFirst();
    }

    @Override
    public boolean holdsReadings(int column) {
        return !header.time().include(column) && !flags.get(column);
    }

    public boolean hasTime() {
        return header.time().exist();
    }

    /** Returns whether looking at later rows may mean waiting for them. */
    public boolean isStream() {
        return source.isStream();
    }

    /**
     * Returns the times of the first few rows, oldest first. If the newest come first in the table, it is turned round,
     * so that {@link #next} goes from the oldest too. Call it before {@link #next}.
     */
    public List<Timestamp> orderByTime() {
        if (firstTimes == null) {
            List<Timestamp> times = peekTimes();
            int trend = IntStream.range(1, times.size())
                    .map(index -> Long.signum(times.get(index).since(times.get(index - 1))))
                    .sum();
            if (trend < 0) {
                rows = new PeekableRows(new ReversedRows(rows, source.spool()));
            }
            firstTimes = List.copyOf(trend < 0 ? peekTimes() : times);
        }
        return firstTimes;
    }

    private List<Timestamp> peekTimes() {
        List<Timestamp> times = new ArrayList<>();
        int wanted = isStream() ? STREAM_TIMES_TO_PEEK : FILE_TIMES_TO_PEEK;
        while (header.timed() && wanted > 0 && times.size() < MAX_ROWS_AHEAD) {
            Optional<Timestamp> time = Optional.ofNullable(rows.peek(times.size()))
                    .flatMap(next -> stamp(header.time().text(next)));
            if (time.isEmpty()) {
                break;
            }
            wanted -= !times.isEmpty() && time.get().equals(times.get(times.size() - 1)) ? 0 : 1;
            times.add(time.get());
        }
        return times;
    }

    /** Returns the unit that the time column states, as in {@code Time (ms)}, or an empty text. */
    public String timeUnit() {
        if (!hasTime() || header.time().main() < 0) {
            return "";
        }
        String unit = unit(header.time().main());
        return unit.isEmpty() ? Label.of(header().get(header.time().main())).unit() : unit;
    }

    /** Reads a time of this table. */
    public Optional<Timestamp> stamp(String time) {
        return Timestamp.read(time)
                .map(read -> dialect.dateOrder().map(read::in).orElse(read));
    }

    /** Says which columns will be read as numbers, so that the decimal mark is inferred from those alone. */
    public void expectNumbers(int[] columns) {
        numberColumns = columns.clone();
    }

    /** Moves to the next row that is not blank, and returns whether there is one. */
    public boolean next() {
        Cells next = rows.next();
        row = next == null ? row : next;
        return next != null;
    }

    /** Returns how many rows of nothing but separators came just before this one. */
    public long emptyRowsBefore() {
        return row.emptyRowsBefore();
    }

    /** Refuses a row that stops before the header does. */
    public void requireWholeRow() {
        header.requireNoFewer(row);
    }

    /** Returns whether this row is the last and has no line end, so that its last cell may be cut short. */
    public boolean isUnfinished() {
        return row.isUnfinished();
    }

    public long line() {
        return row.line();
    }

    /** Returns this row's time as it is written, or nothing. */
    public String time() {
        return TableWriter.unescapeFormula(header.time().text(row));
    }

    /** Returns a cell without the spaces around it; one beyond the row's end is empty. */
    @Override
    public String text(int column) {
        return TableWriter.unescapeFormula(row.text(column));
    }

    public int length(int column) {
        return row.length(column);
    }

    @Override
    public boolean isWords(int column) {
        return !row.startsLikeNumber(column) && !numbers.isMissing(row.text(column));
    }

    @Override
    public double number(int column) {
        try {
            return numbers.parse(row, column);
        } catch (BadInputException e) {
            throw e.at(place(column));
        }
    }

    @Override
    public double status(int column) {
        return row.startsLikeNumber(column)
                ? number(column)
                : RowValues.statusOf(row.text(column)).orElseGet(() -> number(column));
    }

    /**
     * Passes the numbers of this row and of later rows to {@code enough}, until it returns true. A stream's later rows
     * are not waited for if there is a decimal mark to assume.
     */
    private void showNumbers(Predicate<String> enough) {
        row = row.copy();
        int maxRows = isStream() && numbers.hasAssumption() ? 0 : MAX_ROWS_AHEAD;
        Cells shown = row;
        for (int ahead = 0; shown != null; ahead++) {
            for (int column : numberColumns) {
                if (!shown.isExact(column) && shown.startsLikeNumber(column) && enough.test(shown.text(column))) {
                    return;
                }
            }
            shown = ahead < maxRows ? rows.peek(ahead) : null;
        }
    }

    public BadInputException badInput(int column, String message) {
        return new BadInputException(message).at(place(column));
    }

    @Override
    public String place(int column) {
        return widened
                ? name() + ", line " + row.line(column) + " (" + header().get(column) + ")"
                : header.place(row.line(), column);
    }

    @Override
    public String headerPlace() {
        return header.place();
    }

    @Override
    public String headerPlace(int column) {
        return widened ? name() + ", among the tags" : headerPlace() + ", column " + (column + 1);
    }

    @Override
    public void close() {
        source.close();
    }
}
