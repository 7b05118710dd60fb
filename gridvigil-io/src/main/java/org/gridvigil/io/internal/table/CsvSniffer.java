package org.gridvigil.io.internal.table;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Dialect.Decimal;
import org.gridvigil.io.internal.text.TextFiles;

/**
 * Finds the header and the separator of delimited text together, by trying each separator on each of its first lines.
 */
final class CsvSniffer {
    /** The most characters that are kept while the header is looked for: a title, a header and a row of full length. */
    private static final int MAX_HEAD_LENGTH = 3 * Cells.MAX_LINE_LENGTH;

    private final String name;
    private final Reader source;
    private final StringBuilder head = new StringBuilder();
    private final char[] piece = new char[1 << 13];
    private final List<Line> lines = new ArrayList<>();
    private String separators;
    private int position;
    private long lineEnds;

    private record Line(int start, long linesBefore) {}

    private CsvSniffer(String name, Reader source, Dialect dialect) {
        this.name = name;
        this.source = source;
        // The first wins a tie, as in a table of one column.
        separators = dialect.decimal().orElse(Decimal.POINT) == Decimal.POINT ? ",;\t|" : ";,\t|";
    }

    static RawTable read(String name, Reader source, Dialect dialect, KnownColumnNames knownNames) {
        CsvSniffer text = new CsvSniffer(name, source, dialect);
        HeaderSearch.Found found = HeaderSearch.find(text::nextLine, knownNames)
                .orElseThrow(() -> new BadInputException(
                        name + ", line 1: the file is empty. It needs a header row, then the data."));
        Line line = text.lines.get(found.index());
        char separator = text.separators.charAt(found.split());
        Rows rows = new CsvRows(name, text.head.substring(line.start()), source, separator, line.linesBefore());
        // Skip the header. If it is malformed, this throws the error that says why.
        rows.next();
        return new RawTable(name, found, new PeekableRows(rows), separator == ',');
    }

    /** Returns the next line that is not blank as each separator splits it, or nothing at the end. */
    private List<Cells> nextLine() {
        while (has(position)) {
            Line line = new Line(position, lineEnds);
            String text = scanLine();
            String bare = text.replace("\"", "");
            if (lines.isEmpty()
                    && bare.length() >= 5
                    && bare.length() < 9
                    && bare.regionMatches(true, 0, "sep=", 0, 4)
                    && separators.indexOf(bare.charAt(4)) >= 0) {
                separators = bare.substring(4, 5);
            } else if (!text.chars().allMatch(character -> Cells.isSpace((char) character))) {
                if (lines.isEmpty() && text.chars().anyMatch(character -> character < '\t')) {
                    throw new BadInputException(name + ", line " + (line.linesBefore() + 1)
                            + ": this is not a text file. Unpack it, or export it as CSV or xlsx.");
                }
                lines.add(line);
                return separators
                        .chars()
                        .mapToObj(separator -> split(text, (char) separator, line))
                        .toList();
            }
        }
        return List.of();
    }

    /**
     * Splits a line. A malformed one becomes a single cell, so that its error is reported later if it is the header.
     */
    private Cells split(String text, char separator, Line line) {
        Cells unsplit = new Cells();
        unsplit.clear(line.linesBefore() + 1);
        try {
            Cells cells = new CsvRows(name, text, Reader.nullReader(), separator, line.linesBefore()).next();
            return cells == null ? unsplit : cells;
        } catch (BadInputException e) {
            unsplit.add("?", false);
            return unsplit;
        }
    }

    /** Reads to the end of a line. A quoted cell may hold line ends, unless it is too long to be one. */
    private String scanLine() {
        int start = position;
        int end = endOfLine(start, true);
        end = end < 0 ? endOfLine(start, false) : end;
        for (position = start; position <= end && position < head.length(); position++) {
            char character = head.charAt(position);
            boolean afterReturn = position > 0 && head.charAt(position - 1) == '\r';
            lineEnds += character == '\r' || (character == '\n' && !afterReturn) ? 1 : 0;
        }
        return head.substring(start, end);
    }

    /** Returns -1 if a quoted cell is never closed. */
    private int endOfLine(int start, boolean heedQuotes) {
        int opened = -1;
        int index = start;
        for (; has(index); index++) {
            char character = head.charAt(index);
            if (index - start > Cells.MAX_LINE_LENGTH) {
                throw Cells.overLimit("the line", Cells.MAX_LINE_LENGTH, "character")
                        .at(name + ", line " + (lineEnds + 1));
            }
            if (opened >= 0) {
                if (index - opened > Cells.MAX_CELL_LENGTH) {
                    return -1;
                }
                opened = character == '"' ? -1 : opened;
            } else if (character == '\n' || character == '\r') {
                return index;
            } else if (heedQuotes
                    && character == '"'
                    && (index == start || ",;\t|\"".indexOf(head.charAt(index - 1)) >= 0)) {
                opened = index;
            }
        }
        return opened >= 0 ? -1 : index;
    }

    private boolean has(int index) {
        if (index < head.length()) {
            return true;
        }
        if (index > MAX_HEAD_LENGTH) {
            throw Cells.overLimit("the text above the first readings", MAX_HEAD_LENGTH, "character")
                    .at(name);
        }
        try {
            head.append(piece, 0, Math.max(0, source.read(piece)));
        } catch (IOException e) {
            throw TextFiles.cannotRead(name, e);
        }
        return index < head.length();
    }
}
