package org.gridvigil.io.internal.output;

import org.gridvigil.detect.Notice;
import org.gridvigil.io.internal.text.Text;

/** Notices in plain words, the same on a terminal, in a report, in the console and in an alert. */
public final class NoticeText {
    /** A ratio such as 1.00625 needs them all. */
    private static final int RATIO_DIGITS = 6;

    /** A value with a unit is an estimate or a reading, whose further digits are noise. */
    private static final int DIGITS = 4;

    private NoticeText() {}

    /** Returns a few words for what has happened, such as "The tap of 4-7 moved from 0.975 to 0.98125". */
    public static String headline(Notice notice) {
        String at = notice.at();
        return switch (notice.cause()) {
            case TAP -> setting("The tap of " + at, "moved", notice);
            case SHIFT -> setting("The phase shift of " + at, "moved", notice);
            case SHUNT -> setting("The shunt at bus " + at, "switched", notice);
            case STATUS ->
                "Branch " + at + (notice.to() == 0 ? " opened" : notice.to() == 1 ? " closed" : " switched")
                        + ", and its status came a few scans apart from its other readings";
            case SPIKE -> "A spike of one scan on " + at + value(", to ", notice.to(), notice);
            case RECOVERY -> "The readings" + (at.isEmpty() ? "" : " at " + at) + " have come to fit the grid model";
        };
    }

    /** Returns the headline and the note as sentences. */
    public static String sentences(Notice notice) {
        return headline(notice) + "." + (notice.note().isEmpty() ? "" : " " + notice.note());
    }

    /** Returns whether a tap, phase shifter or shunt was not as stated from the first step, and so has not moved. */
    public static boolean isWrongFromStart(Notice notice) {
        return notice.since() <= 1
                && switch (notice.cause()) {
                    case TAP, SHIFT, SHUNT -> true;
                    case STATUS, SPIKE, RECOVERY -> false;
                };
    }

    /** Returns "1 tap move" or "3 tap moves". */
    public static String count(long count, Notice.Cause cause) {
        return switch (cause) {
            case TAP -> Text.count(count, "tap move");
            case SHIFT -> Text.count(count, "phase-shifter move");
            case SHUNT -> Text.count(count, "shunt step");
            case STATUS -> Text.count(count, "lagging status");
            case SPIKE -> Text.count(count, "spike");
            case RECOVERY -> count == 1 ? "1 recovery" : Text.whole((double) count) + " recoveries";
        };
    }

    private static String setting(String subject, String verb, Notice notice) {
        if (isWrongFromStart(notice)) {
            return subject + " is not as stated from the start" + value(": it is ", notice.to(), notice)
                    + value(", not ", notice.from(), notice);
        }
        return subject + " " + verb + value(" from ", notice.from(), notice) + value(" to ", notice.to(), notice);
    }

    private static String value(String before, double value, Notice notice) {
        if (!Double.isFinite(value)) {
            return "";
        }
        return before
                + (notice.unit().isEmpty()
                        ? Text.number(value, RATIO_DIGITS)
                        : Text.number(value, DIGITS) + " " + notice.unit());
    }
}
