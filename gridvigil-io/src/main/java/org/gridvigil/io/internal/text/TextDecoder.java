package org.gridvigil.io.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * Decodes text and never waits for more than one character. Where it takes the text for UTF-8, a byte that UTF-8
 * forbids is read as Windows-1252, so the first accent may come at any point of the file.
 */
final class TextDecoder extends Reader {
    private static final int BUFFER = 1 << 16;

    private final InputStream source;
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer characters = CharBuffer.allocate(BUFFER).flip();
    private boolean started;
    private boolean ended;

    private TextDecoder(InputStream source, Charset charset) {
        this.source = source;
        CodingErrorAction onError =
                charset.equals(StandardCharsets.UTF_8) ? CodingErrorAction.REPORT : CodingErrorAction.REPLACE;
        decoder = charset.newDecoder().onMalformedInput(onError).onUnmappableCharacter(onError);
    }

    static Reader of(Content content, byte[] head, Optional<Charset> codePage) {
        return new TextDecoder(content, charset(content, head, codePage));
    }

    private static Charset charset(Content content, byte[] head, Optional<Charset> codePage) {
        if (content.startsWith(0xFF, 0xFE, 0, 0) || content.startsWith(0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        }
        if (content.startsWith(0xFF, 0xFE) || content.startsWith(0xFE, 0xFF)) {
            return StandardCharsets.UTF_16;
        }
        // In UTF-16, each digit, separator and line end has a zero byte, always on the same side.
        int[] zeros = new int[2];
        for (int index = 0; index < head.length; index++) {
            zeros[index % 2] += head[index] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) > head.length / 10) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return codePage.isEmpty() || showsUtf8(head) ? StandardCharsets.UTF_8 : codePage.get();
    }

    private static boolean showsUtf8(byte[] head) {
        ByteBuffer encoded = ByteBuffer.wrap(head);
        CharBuffer decoded = CharBuffer.allocate(head.length);
        return !StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(encoded, decoded, false)
                        .isError()
                && decoded.position() < encoded.position();
    }

    @Override
    public int read(char[] target, int offset, int wanted) throws IOException {
        while (!characters.hasRemaining()) {
            decode();
            if (characters.hasRemaining()) {
                characters.position(!started && characters.get(0) == '\uFEFF' ? 1 : 0);
                started = true;
            } else if (ended) {
                return -1;
            } else {
                fill();
            }
        }
        int count = Math.min(wanted, characters.remaining());
        characters.get(target, offset, count);
        return count;
    }

    private void decode() {
        characters.clear();
        while (decoder.decode(bytes, characters, ended).isError() && characters.hasRemaining()) {
            characters.put(Windows1252.CHARACTERS.charAt(bytes.get() & 0xFF));
        }
        characters.flip();
    }

    private void fill() throws IOException {
        bytes.compact();
        int count = source.read(bytes.array(), bytes.position(), bytes.remaining());
        ended = count < 0;
        bytes.position(bytes.position() + Math.max(0, count)).flip();
    }

    @Override
    public void close() throws IOException {
        source.close();
    }

    /** Windows-1252. Its five unassigned bytes stay distinct, since they are letters in other code pages. */
    private static final class Windows1252 {
        private static final String CHARACTERS = table();

        private static String table() {
            StringBuilder table = new StringBuilder();
            for (int code = 0; code < 256; code++) {
                char character = new String(new byte[] {(byte) code}, Charset.forName("windows-1252")).charAt(0);
                table.append(character == '\uFFFD' ? (char) code : character);
            }
            return table.toString();
        }
    }
}
