package org.gridvigil.io.internal.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;

/** Writes CSV in which numbers keep every digit and text stays text, even in a spreadsheet. */
public final class TableWriter implements AutoCloseable {
    /**
     * Matches text that a spreadsheet would run as a formula, which is escaped with an apostrophe. Text that already
     * starts with apostrophes matches too, so that the escape can be undone.
     */
    private static final Pattern FORMULA =
            Pattern.compile("(?s)(?![-+]?[0-9.]++(?:[eE][-+]?[0-9]++)?$)'*+(?:[\\t\\r]|\\s*+[-+=@＝＋－＠]).*");

    /** Where semicolons or tabs separate cells, a spreadsheet would start a new one at each that is not quoted. */
    private static final QuoteStrategy OTHER_SEPARATORS = new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int column, String text) {
            return text.indexOf(';') >= 0 || text.indexOf('\t') >= 0;
        }
    };

    private final Path file;
    private final Supplier<Writer> target;
    private final List<String> row = new ArrayList<>();
    private @Nullable CsvWriter csv;

    /** The file is not touched until the first row ends, so a run that is refused empties nothing. */
    public TableWriter(Path file) {
        this.file = file;
        target = () -> TextFiles.create(file);
    }

    /** Writes to a stream, which {@link #close} closes. Error messages call it by this name. */
    public TableWriter(String name, Writer writer) {
        file = Path.of(name);
        target = () -> writer;
    }

    public TableWriter add(String text) {
        row.add(FORMULA.matcher(text).matches() ? "'" + text : text);
        return this;
    }

    /** Returns the text that {@link #add(String)} would have written as this cell. */
    static String unescapeFormula(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell.substring(1)).matches() ? cell.substring(1) : cell;
    }

    /** Adds a number; NaN is an empty cell. */
    public TableWriter add(double value) {
        row.add(Double.isNaN(value) ? "" : NumberOutput.toString(value, true));
        return this;
    }

    /** Adds a number to {@code digits} significant digits; NaN is an empty cell. */
    public TableWriter add(double value, int digits) {
        row.add(Double.isNaN(value) ? "" : Text.number(value, digits));
        return this;
    }

    public TableWriter add(long value) {
        row.add(Long.toString(value));
        return this;
    }

    public TableWriter addAll(Collection<String> texts) {
        texts.forEach(this::add);
        return this;
    }

    public void endRow() {
        if (csv == null) {
            csv = CsvWriter.builder()
                    .lineDelimiter(LineDelimiter.LF)
                    .quoteStrategy(OTHER_SEPARATORS)
                    .build(target.get());
        }
        try {
            csv.writeRecord(row);
        } catch (UncheckedIOException e) {
            throw TextFiles.cannotWrite(file, Objects.requireNonNull(e.getCause()));
        }
        row.clear();
    }

    @Override
    public void close() {
        try {
            if (csv != null) {
                csv.close();
            }
        } catch (IOException e) {
            throw TextFiles.cannotWrite(file, e);
        }
    }
}
