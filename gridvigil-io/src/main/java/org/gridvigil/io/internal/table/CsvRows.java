package org.gridvigil.io.internal.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.io.internal.text.TextFiles;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text whose separator is known. */
final class CsvRows implements Rows {
    private static final int PARSER_BUFFER = 1 << 16;

    private final String name;

    private final long linesBefore;

    private final Cells cells = new Cells();
    private final UnquotedLineSplitter text;
    private final Iterator<Cells> rows;

    private List<String> header = List.of();
    private @Nullable BadInputException overLimit;

    /** The text is {@code head} and then {@code rest}. Its first row names the columns in error messages. */
    CsvRows(String name, String head, Reader rest, char separator, long linesBefore) {
        this.name = name;
        this.linesBefore = linesBefore;
        text = new UnquotedLineSplitter(head, rest, separator);
        rows = CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .skipEmptyLines(false)
                .maxBufferSize(PARSER_BUFFER)
                .build(new Handler(), text)
                .iterator();
    }

    @Override
    public @Nullable Cells next() {
        long emptyRows = 0;
        try {
            while (advance()) {
                if (!cells.isBlank()) {
                    cells.setEmptyRowsBefore(emptyRows);
                    if (text.endedInsideLine()) {
                        cells.markUnfinished();
                    }
                    header = header.isEmpty() ? cells.texts() : header;
                    return cells;
                }
                emptyRows += cells.count() > 1 ? 1 : 0;
            }
            return null;
        } catch (IOException e) {
            throw TextFiles.cannotRead(name, e);
        } catch (UncheckedIOException e) {
            throw TextFiles.cannotRead(name, Objects.requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            throw explain(e);
        }
    }

    private boolean advance() throws IOException {
        cells.clear(linesBefore + text.lineEnds() + 1);
        if (text.split(cells)) {

            return true;
        }
        if (!rows.hasNext()) {
            return false;
        }
        rows.next();
        return true;
    }

    private BadInputException explain(CsvParseException error) {
        String place = Header.place(name, header, cells.line(), cells.count());
        if (overLimit != null) {
            return overLimit.at(place);
        }
        if (error.getCause() instanceof BadInputException ofSource) {
            return ofSource;
        }
        return new BadInputException(
                place
                        + ": a quotation mark is misplaced or never closed, the file is cut off, or the cell is over the limit of "
                        + Text.count(Cells.MAX_CELL_LENGTH, "character") + ". Correct this cell.",
                error);
    }

    private final class Handler extends CsvCallbackHandler<Cells> {
        @Override
        protected void beginRecord(long startingLine) {
            cells.clear(cells.line());
        }

        @Override
        protected void addField(char[] buffer, int offset, int length, boolean quoted) {
            // The parser takes quotation marks after a space for part of the cell.
            boolean lateQuotes = length > 2
                    && buffer[offset] == ' '
                    && buffer[offset + 1] == '"'
                    && buffer[offset + length - 1] == '"'
                    && !quoted;
            try {
                cells.add(buffer, lateQuotes ? offset + 2 : offset, lateQuotes ? length - 3 : length);
            } catch (BadInputException e) {
                overLimit = e;
                throw e;
            }
        }

        @Override
        protected void setComment(char[] buffer, int offset, int length) {}

        @Override
        protected void setEmpty() {}

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return cells.count();
        }

        @Override
        protected Cells buildRecord() {
            return cells;
        }
    }
}
