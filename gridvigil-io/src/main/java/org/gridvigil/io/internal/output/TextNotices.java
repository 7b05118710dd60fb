package org.gridvigil.io.internal.output;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.Notice;
import org.gridvigil.wording.internal.Setting;

/**
 * Chooses the lines that a terminal shows of a run's notices. A day has hundreds of them, which would bury the
 * incidents, so only the first few get a line and the totals come at the end.
 */
final class TextNotices {
    /** Two lines show which way a device moves, and by what step. */
    private static final int MAX_LINES_OF_PLACE = 2;

    private static final int MAX_LINES_OF_CAUSE = 5;

    /** Each of these is something to correct in the grid file, so many more are shown. */
    private static final int MAX_LINES_WRONG_FROM_START = 25;

    private final NoticeTally tally = new NoticeTally();
    private final Map<Notice.Cause, Integer> linesOfCause = new EnumMap<>(Notice.Cause.class);
    private int linesWrongFromStart;
    private boolean someLeftOut;

    /** Counts a notice, and returns the line to show for it, if any. */
    List<String> add(Notice notice, String time) {
        long ofPlace = tally.add(notice);
        boolean shown = NoticeText.isWrongFromStart(notice)
                ? ++linesWrongFromStart <= MAX_LINES_WRONG_FROM_START
                : ofPlace <= MAX_LINES_OF_PLACE
                        && linesOfCause.merge(notice.cause(), 1, Integer::sum) <= MAX_LINES_OF_CAUSE;
        if (shown) {
            return List.of(
                    "notice  at " + FindingText.moment(notice.step(), time) + ": " + NoticeText.sentences(notice));
        }
        boolean first = !someLeftOut;
        someLeftOut = true;
        return first
                ? List.of("notice  Only the first few of each kind and place are shown. " + Setting.NOTICES_FILE
                        + " gives them all.")
                : List.of();
    }

    /** Returns the totals, or nothing if there were no notices. */
    List<String> summary() {
        List<String> lines = new ArrayList<>();
        tally.lines().forEach(line -> lines.add("  " + line));
        if (!lines.isEmpty()) {
            lines.add(0, "Notices (routine, not incidents):");
        }
        return lines;
    }
}
