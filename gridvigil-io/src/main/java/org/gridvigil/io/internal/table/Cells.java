package org.gridvigil.io.internal.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;

/** One row's cells, in a buffer that is used again for the next row, so that numbers never become strings. */
final class Cells {
    /** The most characters in a cell. These three limits bound the memory that a damaged file can take. */
    static final int MAX_CELL_LENGTH = 10_000;

    static final int MAX_LINE_LENGTH = 32_000_000;
    static final int MAX_COLUMNS = 1_000_000;

    private static final long[] NO_LINES = {};

    private char[] characters = new char[64];

    private int[] ends = new int[8];
    private final BitSet exact = new BitSet();
    private long[] lines = NO_LINES;
    private int count;
    private long line;
    private long emptyRowsBefore;
    private boolean unfinished;

    void clear(long newLine) {
        line = newLine;
        count = 0;
        emptyRowsBefore = 0;
        unfinished = false;
        exact.clear();
    }

    /** Adds a cell without the spaces around it. */
    void add(char[] buffer, int offset, int length) {
        int first = offset;
        int end = offset + length;
        while (first < end && isSpace(buffer[first])) {
            first++;
        }
        while (end > first && isSpace(buffer[end - 1])) {
            end--;
        }
        int start = start(count);
        if (start + length > characters.length || count == ends.length || length > MAX_CELL_LENGTH) {
            grow(start, end - first);
        }
        System.arraycopy(buffer, first, characters, start, end - first);
        ends[count++] = start + end - first;
    }

    /** Adds cells while they are bare ASCII, end in the separator and fit, and returns where the next one begins. */
    int addPlain(char[] buffer, int from, int to, char separator) {
        int size = start(count);
        int next = from;
        int end = Math.min(to, from + Math.min(MAX_CELL_LENGTH, characters.length - size));
        for (int index = from; index < end; index++) {
            char character = buffer[index];
            if (character == separator && count < ends.length) {
                ends[count++] = size;
                next = index + 1;
            } else if (character > '"' && character <= '~' && character != separator) {
                characters[size++] = character;
            } else {
                break;
            }
        }
        return next;
    }

    /** Adds a cell. It is {@code isExact} if a spreadsheet held it as a number, so that its decimal mark is a point. */
    void add(String text, boolean isExact) {
        exact.set(count, isExact);
        add(text.toCharArray(), 0, text.length());
    }

    /** Says where the cell that was added last came from, in a row that is gathered from many lines. */
    void setSourceLine(long origin) {
        lines = lines.length < count ? Arrays.copyOf(lines, ends.length) : lines;
        lines[count - 1] = origin;
    }

    private void grow(int start, int length) {
        if (length > MAX_CELL_LENGTH) {
            throw overLimit("a cell", MAX_CELL_LENGTH, "character");
        }
        if (start + length > MAX_LINE_LENGTH) {
            throw overLimit("the line", MAX_LINE_LENGTH, "character");
        }
        if (count == MAX_COLUMNS) {
            throw overLimit("the line", MAX_COLUMNS, "column");
        }
        if (start + length > characters.length) {
            characters = Arrays.copyOf(characters, Math.min(MAX_LINE_LENGTH, 2 * (start + length)));
        }
        if (count == ends.length) {
            ends = Arrays.copyOf(ends, Math.min(MAX_COLUMNS, 2 * count + 1));
        }
    }

    static BadInputException overLimit(String subject, int limit, String noun) {
        return new BadInputException(
                subject + " has over " + Text.count(limit, noun)
                        + ", which is the limit. Check that this is a table, and look for lost line ends or an unclosed quotation mark.");
    }

    /**
     * Returns whether a character is white space. That includes byte-order marks and DOS's end-of-file mark, because
     * joining files leaves them in the middle.
     */
    static boolean isSpace(char character) {
        return character <= ' '
                ? Character.isWhitespace(character) || character == 0x1A
                : character > '~'
                        && (Character.isSpaceChar(character) || character == '\uFEFF' || character == '\u200B');
    }

    Cells copy() {
        Cells copy = new Cells();
        copy.characters = Arrays.copyOf(characters, start(count));
        copy.ends = Arrays.copyOf(ends, count);
        copy.exact.or(exact);
        copy.lines = lines.clone();
        copy.count = count;
        copy.line = line;
        copy.emptyRowsBefore = emptyRowsBefore;
        copy.unfinished = unfinished;
        return copy;
    }

    /** Empties the last cell that has anything in it. */
    void erase(int cell) {
        Arrays.fill(ends, cell, count, start(cell));
    }

    int count() {
        return count;
    }

    /** Returns the number of cells up to the last that is not empty. */
    int width() {
        int width = count;
        while (width > 0 && length(width - 1) == 0) {
            width--;
        }
        return width;
    }

    /** Returns roughly the bytes that a copy takes. */
    long size() {
        return 2L * start(count) + 4L * count + 8L * lines.length;
    }

    long line() {
        return line;
    }

    long line(int cell) {
        return cell < lines.length && length(cell) > 0 ? lines[cell] : line;
    }

    long emptyRowsBefore() {
        return emptyRowsBefore;
    }

    void setEmptyRowsBefore(long emptyRows) {
        emptyRowsBefore = emptyRows;
    }

    /** Returns whether the file ends in this row, with no line end. */
    boolean isUnfinished() {
        return unfinished;
    }

    void markUnfinished() {
        unfinished = true;
    }

    boolean isBlank() {
        return start(count) == 0;
    }

    boolean isExact(int cell) {
        return exact.get(cell);
    }

    /** Returns the buffer itself, which the next row overwrites. */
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

    List<String> texts() {
        return IntStream.range(0, width()).mapToObj(this::text).toList();
    }

    int filled() {
        return (int) IntStream.range(0, count).filter(cell -> length(cell) > 0).count();
    }

    boolean holds(int cell, String text) {
        int length = length(cell);
        int index = 0;
        while (length == text.length() && index < length && characters[start(cell) + index] == text.charAt(index)) {
            index++;
        }
        return index == length && length == text.length();
    }

    /**
     * Returns whether a cell begins with a digit, perhaps after a sign or a decimal mark. Numbers and most times do.
     */
    boolean startsLikeNumber(int cell) {
        for (int index = 0; index < Math.min(3, length(cell)); index++) {
            char character = characters[start(cell) + index];
            if (character >= '0' && character <= '9') {
                return true;
            }
            if ("+-.,\u2212".indexOf(character) < 0) {
                return false;
            }
        }
        return false;
    }

    int numericCells() {
        return (int) IntStream.range(0, count).filter(this::startsLikeNumber).count();
    }
}
