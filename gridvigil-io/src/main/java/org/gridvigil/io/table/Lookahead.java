package org.gridvigil.io.table;

import java.io.IOException;
import java.io.Reader;

/** A text whose first line can be seen before it is parsed, and that knows whether its last line was finished. */
final class Lookahead extends Reader {
    private static final int LONGEST_LINE = 1 << 24;

    private final Reader source;
    private final StringBuilder head = new StringBuilder();
    private int delivered;
    private char last = '\n';
    private boolean ended;

    Lookahead(Reader source) {
        this.source = source;
    }

    /** Returns the first line that is not blank. Call it before reading. */
    String firstLine() throws IOException {
        boolean started = false;
        for (int next = source.read(); next >= 0 && head.length() < LONGEST_LINE; next = source.read()) {
            head.append((char) next);
            if (started && (next == '\n' || next == '\r')) {
                break;
            }
            started |= !Character.isWhitespace(next);
        }
        return head.toString().strip();
    }

    @Override
    public int read(char[] target, int offset, int wanted) throws IOException {
        int count = Math.min(wanted, head.length() - delivered);
        if (count > 0) {
            head.getChars(delivered, delivered + count, target, offset);
            delivered += count;
        } else {
            count = source.read(target, offset, wanted);
        }
        ended = count < 0;
        last = count > 0 ? target[offset + count - 1] : last;
        return count;
    }

    boolean endedInsideLine() {
        return ended && last != '\n' && last != '\r';
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
