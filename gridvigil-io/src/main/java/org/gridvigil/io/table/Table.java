package org.gridvigil.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.TextFiles;

/** A header and then one row at a time, in constant memory. Every complaint names the file, line and column. */
public final class Table implements AutoCloseable {
    private static final Pattern SPACES = Pattern.compile("^'|[\\s\\p{Z}]+");

    private final String name;
    private final Lookahead text;
    private final Cells cells = new Cells();
    private final Iterator<Cells> rows;
    private final NumberCells numbers;
    private final List<String> header;
    private final long headerLine;
    private long emptyRows;

    /** Starts on a stream, which {@link #close} closes. */
    public Table(String name, InputStream bytes) {
        this.name = name;
        char separator;
        try {
            text = new Lookahead(TextFiles.decode(bytes));
            separator = separatorOf(text.firstLine());
        } catch (IOException e) {
            throw TextFiles.cannotRead(name, e);
        }
        numbers = new NumberCells(separator);
        rows = CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .build(cells, text)
                .iterator();
        if (!advance()) {
            throw new BadInputException(name + ", line 1: the file is empty. It needs a header row, then the data.");
        }
        int width = cells.getFieldCount();
        while (cells.length(width - 1) == 0) {
            width--;
        }
        header = IntStream.range(0, width).mapToObj(cells::text).toList();
        headerLine = cells.line();
    }

    public static Table open(Path file) {
        return new Table(file.toString(), TextFiles.open(file));
    }

    private char separatorOf(String line) {
        if (line.chars().anyMatch(character -> character < '\t')) {
            throw new BadInputException(name + ", line 1: this is not a text file. Unpack it, or export it as CSV.");
        }
        String unquoted = line.replaceAll("\"[^\"]*\"", "");
        return Stream.of(',', ';', '\t')
                .max(Comparator.comparingLong(candidate ->
                        unquoted.chars().filter(found -> found == candidate).count()))
                .orElseThrow();
    }

    /** Returns the form in which names are compared: without letter case, spaces or a spreadsheet's text mark. */
    public static String key(String columnName) {
        return SPACES.matcher(Normalizer.normalize(columnName, Normalizer.Form.NFC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    public String name() {
        return name;
    }

    public List<String> header() {
        return header;
    }

    /** Returns the first column that has one of these names, each given as a {@link #key}. */
    public OptionalInt find(String... keys) {
        return IntStream.range(0, header.size())
                .filter(column -> List.of(keys).contains(key(header.get(column))))
                .findFirst();
    }

    /** Moves to the next row that is not blank, and returns whether there is one. */
    public boolean next() {
        if (!advance()) {
            return false;
        }
        for (int cell = header.size(); cell < cells.getFieldCount(); cell++) {
            if (cells.length(cell) > 0) {
                throw fault(
                        cell,
                        "the row has more cells than the header's " + header.size()
                                + ". Look for a stray separator, a decimal comma, or two rows run together.");
            }
        }
        return true;
    }

    /** Returns how many rows of nothing but separators came just before this one. */
    public long emptyRowsBefore() {
        return emptyRows;
    }

    private boolean advance() {
        emptyRows = 0;
        try {
            while (rows.hasNext()) {
                if (!rows.next().isBlank()) {
                    return true;
                }
                emptyRows += cells.getFieldCount() > 1 ? 1 : 0;
            }
            return false;
        } catch (UncheckedIOException e) {
            throw TextFiles.cannotRead(name, Objects.requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            throw new BadInputException(
                    place(cells.getFieldCount())
                            + ": a quotation mark is misplaced or never closed, or the file is cut off. Correct the quoting of this cell.",
                    e);
        }
    }

    /** Refuses a row that stops before the header does. */
    public void requireWholeRow() {
        int found = cells.getFieldCount();
        if (found < header.size()) {
            throw fault(
                    found,
                    "the row ends after " + found + " of " + header.size() + " cells. "
                            + (isUnfinished()
                                    ? "The file is truncated: copy it again, or remove this last line."
                                    : "Complete or remove it; a missing value is an empty cell."));
        }
    }

    /** Returns whether this row is the last and has no line end, so that its last cell may be cut short. */
    public boolean isUnfinished() {
        return text.endedInsideLine();
    }

    public long line() {
        return cells.line();
    }

    /** Returns a cell without the spaces around it; one beyond the row's end is empty. */
    public String text(int column) {
        return cells.text(column);
    }

    public int length(int column) {
        return cells.length(column);
    }

    /** Returns a cell's finite value, or NaN if it is empty or marks a missing one. */
    public double number(int column) {
        try {
            return numbers.parse(cells, column);
        } catch (BadInputException e) {
            throw e.at(place(column));
        }
    }

    public BadInputException fault(int column, String complaint) {
        return new BadInputException(complaint).at(place(column));
    }

    /** Names a cell of the present row. */
    public String place(int column) {
        // The header itself may be what cannot be parsed.
        boolean named = header != null && column < header.size() && cells.line() > headerLine;
        return name + ", line " + cells.line() + ", column " + (column + 1)
                + (named ? " (" + header.get(column) + ")" : "");
    }

    public String headerPlace() {
        return name + ", line " + headerLine;
    }

    public String headerPlace(int column) {
        return headerPlace() + ", column " + (column + 1);
    }

    @Override
    public void close() {
        try {
            text.close();
        } catch (IOException e) {
            throw TextFiles.cannotRead(name, e);
        }
    }
}
