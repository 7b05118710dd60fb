package org.gridvigil.server.internal.source;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;

/**
 * Where a device is: {@code tcp://host:port/idcode} or {@code udp://host:port/idcode}.
 *
 * @param listens whether the address is our own, to which a device sends unasked
 * @param configuration the frame to ask for first: 1, 2 or 3
 */
public record PmuAddress(
        String text, boolean isTcp, String host, int port, int idCode, boolean listens, int configuration) {
    private static final Pattern FORM = Pattern.compile(
            "(?i)(tcp|udp)://(\\[[0-9a-f:.]+]|[\\w.-]+):(\\d{1,5})/(\\d{1,5})/?(?:\\?(?:(listen)|cfg=([123])))?");

    /** Returns whether a source is meant as an address, and not as a file. */
    public static boolean isMeant(String source) {
        return source.matches("(?s)[A-Za-z]{2,}://.*");
    }

    public static PmuAddress parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (parts.matches()) {
            PmuAddress address = new PmuAddress(
                    text,
                    parts.group(1).equalsIgnoreCase("tcp"),
                    parts.group(2),
                    Integer.parseInt(parts.group(3)),
                    Integer.parseInt(parts.group(4)),
                    parts.group(5) != null,
                    parts.group(6) == null ? 2 : Integer.parseInt(parts.group(6)));
            if (address.port > 0
                    && address.port <= 0xFFFF
                    && address.idCode <= 0xFFFF
                    && !(address.listens && address.isTcp)) {
                return address;
            }
        }
        throw new BadInputException(
                "cannot read the source " + Text.quote(text)
                        + ". Write tcp://host:port/idcode or udp://host:port/idcode, with ?cfg=3 to ask for CFG-3, or for udp ?listen to receive unasked.");
    }
}
