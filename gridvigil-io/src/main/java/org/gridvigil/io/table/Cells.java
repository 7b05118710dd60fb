package org.gridvigil.io.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.RecordType;
import java.util.Arrays;

/** One row's cells, in a buffer that is used again for the next row, so that numbers never become strings. */
final class Cells extends CsvCallbackHandler<Cells> {
    private char[] characters = new char[1024];
    private int[] ends = new int[64];
    private int count;
    private long line;

    @Override
    protected void beginRecord(long startingLine) {
        line = startingLine;
        count = 0;
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
        int first = offset;
        int end = offset + length;
        while (first < end && isSpace(buffer[first])) {
            first++;
        }
        while (end > first && isSpace(buffer[end - 1])) {
            end--;
        }
        int start = start(count);
        if (start + length > characters.length) {
            characters = Arrays.copyOf(characters, 2 * (start + length));
        }
        if (count == ends.length) {
            ends = Arrays.copyOf(ends, 2 * count);
        }
        System.arraycopy(buffer, first, characters, start, end - first);
        ends[count++] = start + end - first;
    }

    private static boolean isSpace(char character) {
        return character <= ' '
                ? Character.isWhitespace(character)
                : character > '~'
                        && (Character.isSpaceChar(character) || character == '\uFEFF' || character == '\u200B');
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {
        count = 0;
    }

    @Override
    protected void setEmpty() {
        count = 0;
    }

    @Override
    protected RecordType getRecordType() {
        return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
        return count;
    }

    @Override
    protected Cells buildRecord() {
        return this;
    }

    long line() {
        return line;
    }

    boolean isBlank() {
        return start(count) == 0;
    }

    /** Returns the live buffer. */
    char[] characters() {
        return characters;
    }

    int start(int cell) {
        return cell == 0 ? 0 : ends[cell - 1];
    }

    int length(int cell) {
        return cell < count ? ends[cell] - start(cell) : 0;
    }

    String text(int cell) {
        return cell < count ? new String(characters, start(cell), length(cell)) : "";
    }
}
