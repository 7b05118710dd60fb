package org.gridvigil.detect;

import java.util.List;
import java.util.Locale;

/**
 * What a detector holds to be wrong.
 *
 * @param key the same for all findings about one trouble, and different for troubles that are open together
 * @param since the estimated first affected step, counted from 1
 * @param tests the tests that have fired
 * @param branches names such as {@code 9-10}
 * @param buses ids: for a movement the buses that moved most, and else those that no trusted meter observes
 * @param note a sentence on what the lists cannot say, or empty
 */
public record Finding(
        long key,
        Kind kind,
        long since,
        List<String> tests,
        List<Accusation> meters,
        List<String> branches,
        List<String> buses,
        String note) {
    /** The kinds of trouble. */
    public enum Kind {
        /** Meters disagree with physics. */
        ATTACK,
        /** A branch is not as the grid file or its reported status says. */
        TOPOLOGY,
        /** All meters agree, but the state jumped: a grid event or a coordinated injection. */
        MOVEMENT,
        /** Meters went silent. */
        DATA_LOSS;

        /** Returns the name that events use. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Copies the lists. */
    public Finding {
        tests = List.copyOf(tests);
        meters = List.copyOf(meters);
        branches = List.copyOf(branches);
        buses = List.copyOf(buses);
    }
}
