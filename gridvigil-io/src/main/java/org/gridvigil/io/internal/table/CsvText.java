package org.gridvigil.io.internal.table;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Dialect.Decimal;
import org.gridvigil.io.internal.text.TextFiles;

/** Finds the header and the separator of delimited text together, by trying each separator on each of its first lines. */
final class CsvText {
    private static final int LONGEST_HEAD = 3 * Cells.LONGEST_LINE;

    private final String name;
    private final Reader source;
    private final StringBuilder head = new StringBuilder();
    private final char[] piece = new char[1 << 13];
    private final List<Line> lines = new ArrayList<>();
    private String separators;
    private int position;
    private long lineEnds;

    private record Line(int start, long linesBefore) {}

    private CsvText(String name, Reader source, Dialect dialect) {
        this.name = name;
        this.source = source;
        // The first wins a tie, as in a table of one column.
        separators = dialect.decimal().orElse(Decimal.POINT) == Decimal.POINT ? ",;\t|" : ";,\t|";
    }

    static Page read(String name, Reader source, Dialect dialect, Vocabulary vocabulary) {
        CsvText text = new CsvText(name, source, dialect);
        HeaderSearch.Found found = HeaderSearch.find(text::nextLine, vocabulary)
                .orElseThrow(() -> new BadInputException(
                        name + ", line 1: the file is empty. It needs a header row, then the data."));
        Line line = text.lines.get(found.index());
        char separator = text.separators.charAt(found.split());
        Rows rows = new CsvRows(name, text.head.substring(line.start()), source, separator, line.linesBefore());
        // That row is the header, or the reason why it cannot be read.
        rows.next();
        return new Page(name, found, new Lookahead(rows), separator == ',');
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

    /** A line that cannot be split stays as one cell, in case it is the header and so must be complained of. */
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
            if (index - start > Cells.LONGEST_LINE) {
                throw Cells.overLimit("the line", Cells.LONGEST_LINE, "character")
                        .at(name + ", line " + (lineEnds + 1));
            }
            if (opened >= 0) {
                if (index - opened > Cells.LONGEST_CELL) {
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
        if (index > LONGEST_HEAD) {
            throw Cells.overLimit("the text above the first readings", LONGEST_HEAD, "character")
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
