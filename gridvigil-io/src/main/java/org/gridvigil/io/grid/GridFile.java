package org.gridvigil.io.grid;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.Arrays;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.TextFiles;

/** One unpacked file of a grid. */
final class GridFile {
    private final String place;
    private final String name;
    private final byte[] bytes;

    /** {@code place} says where it is, archives included, and {@code name} is the last part of that. */
    GridFile(String place, String name, byte[] bytes) {
        this.place = place;
        this.name = name;
        this.bytes = bytes;
    }

    String place() {
        return place;
    }

    String name() {
        return name;
    }

    /** Returns the contents. The array is not a copy. */
    byte[] bytes() {
        return bytes;
    }

    boolean startsWith(int... start) {
        for (int index = 0; index < start.length; index++) {
            if (index >= bytes.length || bytes[index] != (byte) start[index]) {
                return false;
            }
        }
        return true;
    }

    String text() {
        return decode(bytes);
    }

    /** Returns the text of the first {@code length} bytes. */
    String head(int length) {
        return decode(Arrays.copyOf(bytes, Math.min(length, bytes.length)));
    }

    private String decode(byte[] content) {
        try (Reader reader = TextFiles.decode(new ByteArrayInputStream(content))) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } catch (IOException e) {
            throw TextFiles.cannotRead(place, e);
        }
    }

    BadInputException badInput(String message) {
        return new BadInputException(place + ": " + message);
    }

    BadInputException badInput(long line, String message) {
        return new BadInputException(place + ", line " + line + ": " + message);
    }
}
