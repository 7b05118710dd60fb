package org.gridvigil.io.internal.text;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.gridvigil.BadInputException;

/** Unpacks gzip of any length, as long as it swells no more than real data do. */
final class Gunzip extends InputStream {
    private static final long FREE_BYTES = 64L << 20;
    private static final int GREATEST_RATIO = 400;

    private final String name;
    private final InputStream gzip;
    private long packed;
    private long unpacked;

    Gunzip(String name, InputStream source) throws IOException {
        this.name = name;
        try {
            gzip = new GZIPInputStream(new Counted(source), 1 << 15);
        } catch (EOFException | ZipException e) {
            throw damaged(name, e);
        }
    }

    private final class Counted extends FilterInputStream {
        Counted(InputStream source) {
            super(source);
        }

        @Override
        public int read(byte[] target, int offset, int wanted) throws IOException {
            int count = in.read(target, offset, wanted);
            packed += Math.max(0, count);
            return count;
        }

        /** Java looks for a further gzip member only if this is positive, and would drop the rest of a pipe. */
        @Override
        public int available() {
            return 1;
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int wanted) throws IOException {
        int count;
        try {
            count = gzip.read(target, offset, wanted);
        } catch (EOFException | ZipException e) {
            throw damaged(name, e);
        } catch (StackOverflowError e) {
            // Java 17 calls itself once for each member that is empty.
            throw damaged(name, e);
        }
        unpacked += Math.max(0, count);
        if (unpacked > FREE_BYTES && unpacked / GREATEST_RATIO > packed) {
            throw new BadInputException(name + ": it unpacks to over " + GREATEST_RATIO
                    + " times its size, which is the limit. If it is sound, unpack it yourself.");
        }
        return count;
    }

    private static BadInputException damaged(String name, Throwable cause) {
        return new BadInputException(
                name + ": the gzip data are " + (cause instanceof EOFException ? "truncated" : "damaged")
                        + ". Copy the file again.",
                cause);
    }

    @Override
    public void close() throws IOException {
        gzip.close();
    }
}
