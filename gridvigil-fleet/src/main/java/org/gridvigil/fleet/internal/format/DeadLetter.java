package org.gridvigil.fleet.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Optional;
import org.gridvigil.BadInputException;

/** A record that could not be used, with the reason. */
public final class DeadLetter {
    /** In characters. The area and the reason may quote a malformed record of any size. */
    private static final int MAX_TEXT_LENGTH = 2000;
    /** Just under Kafka's default message limit of about 1 MiB, to leave room for the key and the headers. */
    private static final int MAX_BYTES = 1_000_000;

    private DeadLetter() {}

    /**
     * Returns the dead letter's bytes. A frame that is too large to include is left out: it can be found on the frame
     * topic, at the given partition and offset.
     *
     * @param suspended whether the area has a saved monitor that cannot run, so that none of its frames is processed
     */
    public static byte[] write(
            String area, String reason, boolean suspended, int partition, long offset, byte[] frame) {
        ObjectNode letter = JsonRecords.create()
                .put("area", shorten(area))
                .put("reason", shorten(reason))
                .put("partition", partition)
                .put("offset", offset);
        if (suspended) {
            letter.put("suspended", true);
        }
        String text = new String(frame, UTF_8);
        byte[] whole = JsonRecords.write(
                Arrays.equals(text.getBytes(UTF_8), frame)
                        ? letter.deepCopy().put("frame", text)
                        : letter.deepCopy().put("frameBase64", frame));
        return whole.length <= MAX_BYTES ? whole : JsonRecords.write(letter);
    }

    /** Returns the area of a dead letter that reports it as suspended, and nothing for any other record. */
    public static Optional<String> suspendedArea(byte[] record) {
        try {
            return Optional.of(JsonRecords.parse(record))
                    .filter(letter -> letter.path("suspended").asBoolean())
                    .map(letter -> letter.path("area").asText());
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    private static String shorten(String text) {
        return text.length() > MAX_TEXT_LENGTH ? text.substring(0, MAX_TEXT_LENGTH) + "..." : text;
    }
}
