package org.gridvigil.io.internal.table;

import java.util.EnumSet;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Dialect.DateOrder;
import org.gridvigil.wording.internal.Setting;

/** Works out from all of a file's dates whether the day or the month comes first. */
public final class Dates {
    private final Set<DateOrder> shown = EnumSet.noneOf(DateOrder.class);
    private final LongSummaryStatistics dayFirst = new LongSummaryStatistics();
    private final LongSummaryStatistics monthFirst = new LongSummaryStatistics();
    private boolean anyAmbiguous;

    public void add(Timestamp stamp) {
        stamp.shows().ifPresent(shown::add);
        anyAmbiguous |= stamp.isAmbiguous();
        dayFirst.accept(stamp.dayFirst());
        monthFirst.accept(stamp.monthFirst());
    }

    /**
     * Returns the order of day and month, if the dates show it. A day above 12 proves it. Otherwise the order that
     * gives the shorter span is taken, if that is at most 13 days, since a recording steps through days and not months.
     */
    public Optional<DateOrder> order() {
        if (!anyAmbiguous) {
            return Optional.of(DateOrder.DMY);
        }
        if (!shown.isEmpty()) {
            return shown.size() == 1 ? shown.stream().findFirst() : Optional.empty();
        }
        return span(dayFirst) == span(monthFirst) || Math.min(span(dayFirst), span(monthFirst)) > 13 * Timestamp.DAY
                ? Optional.empty()
                : Optional.of(span(dayFirst) < span(monthFirst) ? DateOrder.DMY : DateOrder.MDY);
    }

    /** Returns whether the times lie within a day, so that they sort alike in either order. */
    boolean spansAtMostOneDay() {
        return Math.max(span(dayFirst), span(monthFirst)) <= Timestamp.DAY;
    }

    private static long span(LongSummaryStatistics times) {
        return times.getMax() - times.getMin();
    }

    /** Returns the error for dates that can be read either way. */
    public static BadInputException unknownOrder() {
        return new BadInputException("the dates do not show whether the day or the month comes first. Say which with "
                + Setting.DATE_ORDER.with("dmy") + " or " + Setting.DATE_ORDER.with("mdy") + ".");
    }
}
