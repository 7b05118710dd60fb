package org.gridvigil.fleet.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;

/** A record that could not be used, with the reason. */
public final class DeadLetter {
    private static final int LONGEST_TEXT = 2000;
    /** Leaves room for the rest within Kafka's default limit. */
    private static final int MAX_BYTES = 1_000_000;

    private DeadLetter() {}

    /** Returns the letter. A record that it has no room for stays on the frames topic, at the place that it names. */
    public static byte[] write(String area, String reason, int partition, long offset, byte[] frame) {
        ObjectNode letter = JsonRecords.create()
                .put("area", shorten(area))
                .put("reason", shorten(reason))
                .put("partition", partition)
                .put("offset", offset);
        String text = new String(frame, UTF_8);
        byte[] whole = JsonRecords.write(
                Arrays.equals(text.getBytes(UTF_8), frame)
                        ? letter.deepCopy().put("frame", text)
                        : letter.deepCopy().put("frameBase64", frame));
        return whole.length <= MAX_BYTES ? whole : JsonRecords.write(letter);
    }

    private static String shorten(String text) {
        return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    }
}
