package org.gridvigil.server.internal.source;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;

/**
 * The address of a PMU or a data concentrator: {@code tcp://host:port/idcode} or {@code udp://host:port/idcode}.
 *
 * @param listens whether this is a local address, to which the device sends without being asked
 * @param configurationNumber the configuration frame to ask for first: 1, 2 or 3 for CFG-1, CFG-2 or CFG-3
 */
public record PmuAddress(
        String text, boolean isTcp, String host, int port, int idCode, boolean listens, int configurationNumber) {
    private static final Pattern PATTERN = Pattern.compile(
            "(?i)(tcp|udp)://(\\[[0-9a-f:.]+]|[\\w.-]+):(\\d{1,5})/(\\d{1,5})/?(?:\\?(?:(listen)|cfg=([123])))?");

    /** Returns whether a source looks like an address, valid or not. Any other source is the name of a file. */
    public static boolean isAddress(String source) {
        return source.matches("(?s)[A-Za-z]{2,}://.*");
    }

    public static PmuAddress parse(String text) {
        Matcher parts = PATTERN.matcher(text);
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
