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

    /** Starts an event with no time. Unlike the constructor, it needs no change when a field is added. */
    public static Builder builder(Type type, int incident, long step, Finding finding) {
        return new Builder(type, incident, step, finding);
    }

    /** Returns a builder that starts with all of this event. */
    public Builder toBuilder() {
        return builder(type, incident, step, finding).time(time);
    }

    /** Collects an event. */
    public static final class Builder {
        private Type type;
        private int incident;
        private long step;
        private String time = "";
        private Finding finding;

        private Builder(Type type, int incident, long step, Finding finding) {
            this.type = type;
            this.incident = incident;
            this.step = step;
            this.finding = finding;
        }

        /** Sets whether the event opens, changes or closes its incident. */
        public Builder type(Type newType) {
            type = newType;
            return this;
        }

        /** Sets the incident's number, counted from 1. */
        public Builder incident(int number) {
            incident = number;
            return this;
        }

        /** Sets the interval, counted from 1. */
        public Builder step(long number) {
            step = number;
            return this;
        }

        /** Sets the time of the interval's last row, as the source wrote it. */
        public Builder time(String text) {
            time = text;
            return this;
        }

        /** Sets what is wrong. */
        public Builder finding(Finding newFinding) {
            finding = newFinding;
            return this;
        }

        /** Returns the event. */
        public Event build() {
            return new Event(type, incident, step, time, finding);
        }
    }
}
