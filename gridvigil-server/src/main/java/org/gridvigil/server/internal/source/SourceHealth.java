package org.gridvigil.server.internal.source;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The state of one source, and its counts.
 *
 * @param detail a few words on the state, such as why it is down
 * @param stations the names of the stations, as the device sends them
 * @param counts totals since the service started. Those that do not apply to the source are left out
 */
public record SourceHealth(String name, State state, String detail, List<String> stations, Map<Count, Long> counts) {
    /** The states, from best to worst. */
    public enum State {
        UP,
        ENDED,
        CONNECTING,
        DEGRADED,
        DOWN;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What is counted. */
    public enum Count {
        FRAMES("Data frames that were read"),
        INVALID("Frames with readings that were marked invalid or unsynchronised"),
        LATE("Frames that came after their row had gone"),
        REPEATED("Frames whose time had been sent before"),
        WILD("Frames with a time far from that of the other sources"),
        UNDECODED("Frames for another ID code, or with no configuration that fits"),
        GARBAGE("Bytes that were in no frame with a right checksum"),
        RECONNECTS("Connections that were lost or refused");

        private final String description;

        Count(String description) {
            this.description = description;
        }

        public String description() {
            return description;
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
