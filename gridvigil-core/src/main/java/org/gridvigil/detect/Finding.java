package org.gridvigil.detect;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A problem that a detector has found.
 *
 * @param key the same for all findings about one incident, and different for incidents that are open together
 * @param since the estimated first affected step, counted from 1
 * @param tests the tests that have fired
 * @param branches names such as {@code 9-10}. For a split, they are the branches at the second section of the bus.
 * @param buses ids: for a movement the buses that moved most; for the causes split, shunt and parameter the buses at
 *     fault; and else those that no trusted meter observes
 * @param note a sentence on what the lists cannot say, or empty
 * @param cause what kind of thing is at fault, if the detector can tell
 * @param devices the RTUs or PMUs that are at fault as a whole
 */
public record Finding(
        long key,
        Kind kind,
        long since,
        List<String> tests,
        List<Accusation> meters,
        List<String> branches,
        List<String> buses,
        String note,
        Optional<Cause> cause,
        List<String> devices) {
    /** The kinds of incident. */
    public enum Kind {
        /** Readings contradict the grid model and the other readings. */
        ATTACK,
        /** A branch is not as the grid file or its reported status says. */
        TOPOLOGY,
        /** All meters agree, but the state jumped: a grid event or a coordinated injection. */
        MOVEMENT,
        /** Meters have stopped reporting. */
        DATA_LOSS;

        /** Returns the name that events use. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** What is at fault. Later releases may add to these. */
    public enum Cause {
        /** An attack on single meters. */
        METER,
        /** An attack on a whole device. */
        DEVICE,
        /** An attack on a device's clock. */
        CLOCK,
        /** A branch is in the other position. */
        BRANCH,
        /** A bus is split in two. */
        SPLIT,
        /** A tap or a phase shifter has moved as no routine move does. */
        TAP,
        /** A shunt has changed as no routine switching does. */
        SHUNT,
        /** Some other value of the grid file is wrong. */
        PARAMETER,
        /** Meters send nothing. */
        SILENT,
        /** A device sends the same values again and again. */
        STALE;

        /** Returns the name that events use. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Makes a finding with no cause and no devices. */
    @SuppressWarnings("checkstyle:ParameterNumber") // It is the released constructor.
    public Finding(
            long key,
            Kind kind,
            long since,
            List<String> tests,
            List<Accusation> meters,
            List<String> branches,
            List<String> buses,
            String note) {
        this(key, kind, since, tests, meters, branches, buses, note, Optional.empty(), List.of());
    }

    /** Copies the lists. */
    public Finding {
        tests = List.copyOf(tests);
        meters = List.copyOf(meters);
        branches = List.copyOf(branches);
        buses = List.copyOf(buses);
        devices = List.copyOf(devices);
    }

    /** Starts a finding with empty lists and no note. Unlike the constructor, it needs no change when a field is added. */
    public static Builder builder(long key, Kind kind, long since) {
        return new Builder(key, kind, since);
    }

    /** Returns a builder that starts with all of this finding. */
    public Builder toBuilder() {
        Builder builder = builder(key, kind, since)
                .tests(tests)
                .meters(meters)
                .branches(branches)
                .buses(buses)
                .note(note)
                .devices(devices);
        cause.ifPresent(builder::cause);
        return builder;
    }

    /** Collects a finding. */
    public static final class Builder {
        private final long key;
        private Kind kind;
        private long since;
        private List<String> tests = List.of();
        private List<Accusation> meters = List.of();
        private List<String> branches = List.of();
        private List<String> buses = List.of();
        private String note = "";
        private Optional<Cause> cause = Optional.empty();
        private List<String> devices = List.of();

        private Builder(long key, Kind kind, long since) {
            this.key = key;
            this.kind = kind;
            this.since = since;
        }

        /** Sets the kind of incident. */
        public Builder kind(Kind newKind) {
            kind = newKind;
            return this;
        }

        /** Sets the first affected step, counted from 1. */
        public Builder since(long step) {
            since = step;
            return this;
        }

        /** Sets the tests that have fired. */
        public Builder tests(List<String> names) {
            tests = List.copyOf(names);
            return this;
        }

        /** Sets the accused meters. */
        public Builder meters(List<Accusation> accusations) {
            meters = List.copyOf(accusations);
            return this;
        }

        /** Sets the branches, by names such as {@code 9-10}. */
        public Builder branches(List<String> names) {
            branches = List.copyOf(names);
            return this;
        }

        /** Sets the buses, by their ids. */
        public Builder buses(List<String> ids) {
            buses = List.copyOf(ids);
            return this;
        }

        /** Sets a sentence on what the lists cannot say. */
        public Builder note(String sentence) {
            note = sentence;
            return this;
        }

        /** Sets what kind of thing is at fault. */
        public Builder cause(Cause newCause) {
            cause = Optional.of(newCause);
            return this;
        }

        /** Sets the devices that are at fault as a whole. */
        public Builder devices(List<String> names) {
            devices = List.copyOf(names);
            return this;
        }

        /** Returns the finding. Later changes to the builder leave it alone. */
        public Finding build() {
            return new Finding(key, kind, since, tests, meters, branches, buses, note, cause, devices);
        }
    }
}
