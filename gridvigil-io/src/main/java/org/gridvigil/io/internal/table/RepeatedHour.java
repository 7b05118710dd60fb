package org.gridvigil.io.internal.table;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.gridvigil.BadInputException;

/**
 * Tells apart the two passes of the hour that repeats when daylight saving ends, for times that have no zone. Only the
 * order of the file shows it. The second pass begins where a tag's times, sorted until then, jump back by half an hour
 * or more within one hour of the night.
 */
final class RepeatedHour {
    private static final long NO_HOUR = Long.MIN_VALUE;

    private final Map<Integer, TagHistory> histories = new HashMap<>();
    private final Set<Long> repeatedHours = new HashSet<>();
    private long currentRepeatedHour = NO_HOUR;
    private int pass;
    private int lastTag = -1;
    private long changesOfTag;

    /** How one tag's times have gone so far. */
    private static final class TagHistory {
        private final Set<Long> seenTwice = new HashSet<>();
        private Timestamp last;
        private long forward;
        private long backward;

        TagHistory(Timestamp first) {
            last = first;
        }
    }

    /** Returns the {@link TagReading#pass} of the file's next reading. */
    int of(int tag, Timestamp stamp) {
        changesOfTag += tag == lastTag ? 0 : 1;
        lastTag = tag;
        TagHistory history = histories.computeIfAbsent(tag, first -> new TagHistory(stamp));
        long step = stamp.since(history.last);
        if (stamp.kind() == Timestamp.Kind.CLOCK && step != stamp.dayFirst() - history.last.dayFirst()) {
            throw new BadInputException(
                    "the times have no date, and pass midnight. Export the date too, in this column or its own.");
        }
        int direction = history.backward == 0 ? Long.signum(history.forward) : history.forward == 0 ? -1 : 0;
        boolean jumpsBack =
                stamp.mayRepeat() && stamp.hour() == history.last.hour() && direction * step <= -Timestamp.HOUR / 2;
        if (jumpsBack) {
            currentRepeatedHour = stamp.hour();
            pass = direction;
            repeatedHours.add(currentRepeatedHour);
        } else {
            history.forward += step > 0 ? 1 : 0;
            history.backward += step < 0 ? 1 : 0;
        }
        history.last = stamp;
        boolean startsOver = history.forward + history.backward == 0 && isSortedByTag();
        if (stamp.hour() != currentRepeatedHour || startsOver) {
            currentRepeatedHour = NO_HOUR;
            return 0;
        }
        history.seenTwice.add(currentRepeatedHour);
        return pass;
    }

    private boolean isSortedByTag() {
        return changesOfTag <= histories.size();
    }

    boolean anyRepeated() {
        return !repeatedHours.isEmpty();
    }

    /** Returns whether a tag's times mostly decrease. */
    boolean isNewestFirst(int tag) {
        TagHistory history = Objects.requireNonNull(histories.get(tag));
        return history.backward > history.forward;
    }

    /**
     * Returns whether a time is in the repeated hour but this tag has that hour only once, so that its pass is unknown.
     */
    boolean isAmbiguous(int tag, Timestamp stamp) {
        return isSortedByTag()
                && repeatedHours.contains(stamp.hour())
                && !Objects.requireNonNull(histories.get(tag)).seenTwice.contains(stamp.hour());
    }
}
