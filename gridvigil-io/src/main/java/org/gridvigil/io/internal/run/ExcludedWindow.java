package org.gridvigil.io.internal.run;

import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Timestamp;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;

/** Rows of a history that nothing is learned from, given by their numbers or their times. Both ends are included. */
final class ExcludedWindow {
    /** Numbers of rows. One with more digits is a count since 1970. */
    private static final Pattern ROWS = Pattern.compile("(\\d{1,9})(?: *(?:\\.\\.|-) *(\\d{1,9}))?");

    private static final long DAY_NANOS = 86_400_000_000_000L;

    private final String text;
    private final Function<String, Optional<Timestamp>> clock;
    private final boolean byRows;
    private final boolean byTimeOfDay;
    private final long first;
    private final long last;
    private boolean matched;

    /** {@code clock} reads a time as the history's own are read. */
    ExcludedWindow(String text, Function<String, Optional<Timestamp>> clock) {
        this.text = text;
        this.clock = clock;
        Matcher rows = ROWS.matcher(text.strip());
        byRows = rows.matches();
        if (byRows) {
            first = Long.parseLong(rows.group(1));
            last = rows.group(2) == null ? first : Long.parseLong(rows.group(2));
            byTimeOfDay = false;
        } else {
            String[] ends = text.split("\\.\\.", 2);
            Timestamp from = end(ends[0]);
            Timestamp to = end(ends[ends.length - 1]);
            if (from.hasDate() != to.hasDate()) {
                throw refusal("has a date at one end only. Give both ends in the same form.");
            }
            byTimeOfDay = from.kind() == Timestamp.Kind.CLOCK;
            first = from.dayFirst();
            // A date alone stands for its whole day.
            last = to.dayFirst() + (to.kind() == Timestamp.Kind.DATE ? DAY_NANOS - 1 : 0);
        }
        if (last < first && !byTimeOfDay) {
            throw refusal("ends before it starts. Give the earlier end first.");
        }
    }

    private Timestamp end(String time) {
        Timestamp stamp = clock.apply(time.strip())
                .orElseThrow(() -> refusal("cannot be read. Give rows, such as 230..290, or times, such as"
                        + " 2019-07-08T11:50..2019-07-08T12:50."));
        return unambiguous(stamp);
    }

    private Timestamp unambiguous(Timestamp stamp) {
        if (stamp.isAmbiguous()) {
            throw refusal(
                    "needs a date whose day and month could be either way round. Add " + Setting.DATE_ORDER + ".");
        }
        return stamp;
    }

    /** Returns whether a row is in the window. Rows count from 1. */
    boolean covers(long row, String time) {
        boolean covered = byRows
                ? row >= first && row <= last
                : clock.apply(time).filter(this::covers).isPresent();
        matched |= covered;
        return covered;
    }

    private boolean covers(Timestamp time) {
        if (byTimeOfDay) {
            return Math.floorMod(time.dayFirst() - first, DAY_NANOS) <= Math.floorMod(last - first, DAY_NANOS);
        }
        return unambiguous(time).dayFirst() >= first && time.dayFirst() <= last;
    }

    /** Refuses a window that covered no row, because it was then mistyped. */
    void requireMatched() {
        if (!matched) {
            throw refusal("covers no row of the history. Give rows, counted from 1, or times as the history has them.");
        }
    }

    private BadInputException refusal(String why) {
        return new BadInputException(Setting.EXCLUDE.with(Text.quote(text)) + " " + why);
    }
}
