package org.gridvigil.io.internal.text;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.gridvigil.BadInputException;

/** Unpacks gzip of any length, and refuses a compression ratio that real data does not reach. */
final class Gunzip extends InputStream {
    /** Any file may unpack to this size, however well it is compressed. */
    private static final long ALWAYS_ALLOWED_BYTES = 64L << 20;

    /** Beyond that size, a higher ratio than this is taken for a decompression bomb. */
    private static final int MAX_COMPRESSION_RATIO = 400;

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
            // Java 17's GZIPInputStream recurses once for each empty member, so many of them overflow the stack.
            throw damaged(name, e);
        }
        unpacked += Math.max(0, count);
        if (unpacked > ALWAYS_ALLOWED_BYTES && unpacked / MAX_COMPRESSION_RATIO > packed) {
            throw new BadInputException(name + ": it unpacks to over " + MAX_COMPRESSION_RATIO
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
