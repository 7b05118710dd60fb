package org.gridvigil.monitor;

import java.util.Locale;
import org.gridvigil.detect.Finding;

/**
 * A change in an incident.
 *
 * @param incident the incident's number, counted from 1
 * @param step the interval, counted from 1
 * @param time the time of the interval's last row as the source wrote it, or empty
 */
public record Event(Type type, int incident, long step, String time, Finding finding) {
    /** An incident has one alarm, any number of updates and, when it is over, one clear. */
    public enum Type {
        ALARM,
        UPDATE,
        CLEAR;

        /** Returns the name that JSON events use. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
