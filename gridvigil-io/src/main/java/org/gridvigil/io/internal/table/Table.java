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
 * A header and then one row at a time, from delimited text, gzip, xlsx or synchrophasor traffic. Every complaint names the file, line and column.
 *
 * <p>A table of readings comes without its titles, units, totals and notes, and with a column a tag even if it was
 * exported with a row a reading. Not thread-safe.
 */
public final class Table implements Heading, RowValues, AutoCloseable {
    private static final int MAX_ROWS_AHEAD = 1000;
    private static final int FIRST_TIMES_OF_A_FILE = 16;
    private static final int FIRST_TIMES_OF_A_STREAM = 3;

    private final Source source;
    private final Header header;
    private final Dialect dialect;
    private final NumberCells numbers;
    private final boolean widened;
    private final BitSet flags;
    private Lookahead rows;
    private Cells row = new Cells();
    private int[] numberColumns;
    private @Nullable List<Stamp> firstTimes;

    private Table(Source source, Page page, Header header, Rows rows, Dialect dialect, boolean widened) {
        flags = rows instanceof FlaggedRows flagged ? flagged.columns() : new BitSet();
        this.source = source;
        this.header = header;
        this.dialect = dialect;
        this.rows = new Lookahead(rows);
        this.widened = widened;
        numbers = new NumberCells(dialect.decimal(), page.commaSeparated(), dialect.missing(), this::showNumbers);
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
        return ofReadings(Source.of(file), dialect, new Vocabulary(names), warnings);
    }

    /** Starts on a stream of readings, which {@link #close} closes. It waits for the header and the first row. */
    public static Table open(
            String name, InputStream bytes, Dialect dialect, List<String> names, Consumer<String> warnings) {
        return ofReadings(new Source(name, bytes, Optional.empty()), dialect, new Vocabulary(names), warnings);
    }

    private static Table ofReadings(Source source, Dialect dialect, Vocabulary vocabulary, Consumer<String> warnings) {
        return closingOnFault(source, () -> {
            Page page = source.open(dialect, true, vocabulary, warnings);
            Header header = Header.of(page, vocabulary);
            Optional<LongColumns> columns = LongColumns.find(header.names(), vocabulary);
            Optional<PairedColumns> pairs =
                    columns.isPresent() ? Optional.empty() : PairedColumns.find(header, page.rows());
            if (columns.isEmpty() && pairs.isEmpty()) {
                Lookahead body = new Lookahead(new Body(page.rows(), header, true, warnings));
                return new Table(
                        source, page, header, FlaggedRows.of(header, body, vocabulary, dialect), dialect, false);
            }
            LongForm form = pairs.map(paired -> paired.asLongForm(page.rows(), dialect, warnings))
                    .orElseGet(() -> {
                        boolean endsInValues =
                                columns.orElseThrow().value() == header.names().size() - 1;
                        return new LongForm(
                                header,
                                columns.orElseThrow(),
                                new Body(page.rows(), header, endsInValues, warnings),
                                dialect,
                                warnings);
                    });
            LongForm.Wide wide = form.widen(vocabulary, source.isStream(), source.spool());
            return new Table(source, page, wide.header(), wide.rows(), dialect, true);
        });
    }

    /**
     * Opens a file that lists things, in columns with these names. The options were given for the readings, so here they
     * only settle what would otherwise be refused.
     */
    public static Table openList(Path file, Dialect dialect, List<String> names) {
        Source source = Source.of(file);
        return closingOnFault(source, () -> {
            Page page = source.open(dialect, false, new Vocabulary(names), warning -> {});
            Header header = Header.plain(page);
            Rows rows = () -> {
                Cells next = page.rows().next();
                while (next != null && header.isRepeatedBy(next)) {
                    next = page.rows().next();
                }
                if (next != null) {
                    header.requireNoMore(next);
                }
                return next;
            };
            Dialect own = new Dialect(
                    dialect.encoding(),
                    dialect.decimal().filter(mark -> !page.commaSeparated()),
                    List.of(),
                    dialect.sheet(),
                    List.of(),
                    Optional.empty(),
                    OptionalDouble.empty());
            return new Table(source, page, header, rows, own, false);
        });
    }

    private static Table closingOnFault(Source source, Supplier<Table> opening) {
        try {
            return opening.get();
        } catch (RuntimeException e) {
            source.close();
            throw e;
        }
    }

    /**
     * Returns the form in which names are compared: without letter case, spaces, underscores or a spreadsheet's text mark.
     * A break between two digits stays, since {@code 1_12} is not {@code 11_2}.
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
     * Returns the times of the first few rows, oldest first. If the newest come first in the table, it is turned round, so
     * that {@link #next} goes from the oldest too. Call it before {@link #next}.
     */
    public List<Stamp> orderByTime() {
        if (firstTimes == null) {
            List<Stamp> times = peekTimes();
            int trend = IntStream.range(1, times.size())
                    .map(index -> Long.signum(times.get(index).since(times.get(index - 1))))
                    .sum();
            if (trend < 0) {
                rows = new Lookahead(new Reversed(rows, source.spool()));
            }
            firstTimes = List.copyOf(trend < 0 ? peekTimes() : times);
        }
        return firstTimes;
    }

    private List<Stamp> peekTimes() {
        List<Stamp> times = new ArrayList<>();
        int wanted = isStream() ? FIRST_TIMES_OF_A_STREAM : FIRST_TIMES_OF_A_FILE;
        while (header.timed() && wanted > 0 && times.size() < MAX_ROWS_AHEAD) {
            Optional<Stamp> time = Optional.ofNullable(rows.peek(times.size()))
                    .flatMap(next -> stamp(header.time().text(next)));
            if (time.isEmpty()) {
                break;
            }
            wanted -= !times.isEmpty() && time.get().equals(times.get(times.size() - 1)) ? 0 : 1;
            times.add(time.get());
        }
        return times;
    }

    /** Reads a time of this table. */
    public Optional<Stamp> stamp(String time) {
        return Stamp.read(time).map(read -> dialect.dateOrder().map(read::in).orElse(read));
    }

    /** Says which columns will be read as numbers, so that no others have a say in the decimal mark. */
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
        return TableWriter.unguard(header.time().text(row));
    }

    /** Returns a cell without the spaces around it; one beyond the row's end is empty. */
    @Override
    public String text(int column) {
        return TableWriter.unguard(row.text(column));
    }

    public int length(int column) {
        return row.length(column);
    }

    @Override
    public boolean isWords(int column) {
        return !row.isFigure(column) && !numbers.isMissing(row.text(column));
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
        return row.isFigure(column)
                ? number(column)
                : RowValues.statusOf(row.text(column)).orElseGet(() -> number(column));
    }

    /** A stream is not waited for if there is something to assume. */
    private void showNumbers(Predicate<String> enough) {
        row = row.copy();
        int mostRows = isStream() && numbers.hasAssumption() ? 0 : MAX_ROWS_AHEAD;
        Cells shown = row;
        for (int ahead = 0; shown != null; ahead++) {
            for (int column : numberColumns) {
                if (!shown.isExact(column) && shown.isFigure(column) && enough.test(shown.text(column))) {
                    return;
                }
            }
            shown = ahead < mostRows ? rows.peek(ahead) : null;
        }
    }

    public BadInputException fault(int column, String complaint) {
        return new BadInputException(complaint).at(place(column));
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
