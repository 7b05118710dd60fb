package org.gridvigil.io.internal.table;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.gridvigil.BadInputException;

/**
 * Tells apart the two passes of the hour that daylight saving repeats, in times that have no zone. Only the order of the
 * file can: the second pass begins where a tag's times, orderly until then, jump back within an hour of the night.
 */
final class Passes {
    private static final long NO_HOUR = Long.MIN_VALUE;

    private final Map<Integer, Course> courses = new HashMap<>();
    private final Set<Long> repeatedHours = new HashSet<>();
    private long foldedHour = NO_HOUR;
    private int pass;
    private int lastTag = -1;
    private long changesOfTag;

    /** How one tag's times have gone so far. */
    private static final class Course {
        private final Set<Long> seenTwice = new HashSet<>();
        private Stamp last;
        private long forward;
        private long backward;

        Course(Stamp first) {
            last = first;
        }
    }

    /** Returns the {@link Reading#pass} of the file's next reading. */
    int of(int tag, Stamp stamp) {
        changesOfTag += tag == lastTag ? 0 : 1;
        lastTag = tag;
        Course course = courses.computeIfAbsent(tag, first -> new Course(stamp));
        long step = stamp.since(course.last);
        if (stamp.kind() == Stamp.Kind.CLOCK && step != stamp.dayFirst() - course.last.dayFirst()) {
            throw new BadInputException(
                    "the times have no date, and pass midnight. Export the date too, in this column or its own.");
        }
        int direction = course.backward == 0 ? Long.signum(course.forward) : course.forward == 0 ? -1 : 0;
        boolean folds = stamp.mayRepeat() && stamp.hour() == course.last.hour() && direction * step <= -Stamp.HOUR / 2;
        if (folds) {
            foldedHour = stamp.hour();
            pass = direction;
            repeatedHours.add(foldedHour);
        } else {
            course.forward += step > 0 ? 1 : 0;
            course.backward += step < 0 ? 1 : 0;
        }
        course.last = stamp;
        boolean startsOver = course.forward + course.backward == 0 && isSortedByTag();
        if (stamp.hour() != foldedHour || startsOver) {
            foldedHour = NO_HOUR;
            return 0;
        }
        course.seenTwice.add(foldedHour);
        return pass;
    }

    private boolean isSortedByTag() {
        return changesOfTag <= courses.size();
    }

    boolean anyRepeated() {
        return !repeatedHours.isEmpty();
    }

    /** Returns whether a tag's times mostly fall. */
    boolean isNewestFirst(int tag) {
        Course course = Objects.requireNonNull(courses.get(tag));
        return course.backward > course.forward;
    }

    /** Returns whether a time comes twice in the file but only once for this tag, so that nothing says which it means. */
    boolean isInDoubt(int tag, Stamp stamp) {
        return isSortedByTag()
                && repeatedHours.contains(stamp.hour())
                && !Objects.requireNonNull(courses.get(tag)).seenTwice.contains(stamp.hour());
    }
}
