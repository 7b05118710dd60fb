package org.gridvigil.io.internal.table;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/**
 * A fast path for delimited text. It splits lines without quotation marks itself, in one pass, where the CSV parser and
 * a copy would take two. It is also the {@link Reader} from which that parser gets the other lines, one at a time.
 */
final class UnquotedLineSplitter extends Reader {
    private static final int MIN_FREE_BUFFER = 1 << 16;

    /**
     * The most characters in a line that is split here. A longer one goes to the parser, so that the buffer stays
     * small.
     */
    private static final int MAX_LINE_LENGTH = 1 << 22;

    private final Reader source;
    private final char separator;
    private char[] buffer;
    private int position;
    private int limit;
    private char last = '\n';
    private long lineEnds;
    private boolean ended;

    /** The text is {@code head} and then {@code rest}. */
    UnquotedLineSplitter(String head, Reader rest, char separator) {
        source = rest;
        this.separator = separator;
        buffer = head.toCharArray();
        limit = buffer.length;
    }

    /**
     * Adds the next line's cells and returns true. If the line needs the CSV parser, it returns false, leaves the line
     * unread, and may have added some cells.
     */
    boolean split(Cells cells) throws IOException {
        if (last == '\r' && (position < limit || fill()) && buffer[position] == '\n') {
            last = buffer[position++];
        }
        int cell = position;
        while (true) {
            cell = cells.addPlain(buffer, cell, limit, separator);
            int end = cell;
            while (end < limit && buffer[end] != separator && buffer[end] != '"' && !isLineEnd(buffer[end])) {
                end++;
            }
            if (end - cell > Cells.MAX_CELL_LENGTH
                    || end - position > MAX_LINE_LENGTH
                    || cells.count() == Cells.MAX_COLUMNS) {
                return false;
            }
            if (end == limit) {
                cell -= position;
                if (!fill()) {
                    return false;
                }
            } else if (buffer[end] == '"') {
                return false;
            } else {
                cells.add(buffer, cell, end - cell);
                cell = end + 1;
                if (buffer[end] != separator) {
                    last = buffer[end];
                    lineEnds++;
                    position = cell;
                    return true;
                }
            }
        }
    }

    private static boolean isLineEnd(char character) {
        return character == '\n' || character == '\r';
    }

    /** Moves what is unread to the buffer's start, and returns whether more could be added to it. */
    private boolean fill() throws IOException {
        limit -= position;
        System.arraycopy(buffer, position, buffer, 0, limit);
        position = 0;
        if (buffer.length - limit < MIN_FREE_BUFFER) {
            buffer = Arrays.copyOf(buffer, 2 * limit + MIN_FREE_BUFFER);
        }
        int count = ended ? -1 : source.read(buffer, limit, buffer.length - limit);
        ended = count < 0;
        limit += Math.max(0, count);
        return !ended;
    }

    @Override
    public int read(char[] target, int offset, int wanted) throws IOException {
        if (position == limit && !fill()) {
            return -1;
        }
        int count = 0;
        while (count < wanted && position < limit && (count == 0 || !isLineEnd(last))) {
            lineEnds += buffer[position] == '\r' || (buffer[position] == '\n' && last != '\r') ? 1 : 0;
            last = buffer[position++];
            target[offset + count++] = last;
        }
        return count;
    }

    long lineEnds() {
        return lineEnds;
    }

    boolean endedInsideLine() {
        return ended && position == limit && !isLineEnd(last);
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
