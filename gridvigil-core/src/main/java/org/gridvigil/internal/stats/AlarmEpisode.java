package org.gridvigil.internal.stats;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.gridvigil.detect.Archive;

/** A run of alarms that belong to one incident. It stays open until no test has fired for long enough. */
public final class AlarmEpisode {
    /** How many steps without an alarm end an episode. The wait keeps a short pause from splitting one incident. */
    public static final int USUAL_QUIET = 20;

    /** An episode also waits this many times its longest gap between alarms, because a weak attack fires seldom. */
    private static final int GAP_MULTIPLE = 3;

    private final Set<String> tests = new LinkedHashSet<>();
    private boolean open;
    private long since;
    private long lastAlarm;
    private long longestGap;

    /** Notes an alarm. {@code onset} counts only if this one opens the episode. */
    public void alarm(long step, long onset, Collection<String> firedTests) {
        if (!open) {
            open = true;
            since = onset;
            lastAlarm = onset - 1;
            longestGap = 0;
            tests.clear();
        }
        longestGap = Math.max(longestGap, step - lastAlarm);
        lastAlarm = step;
        tests.addAll(firedTests);
    }

    /** Notes a step without an alarm, and closes the episode if the last alarm is old enough. */
    public void quiet(long step, int minQuietSteps) {
        if (open && step - lastAlarm >= Math.max(minQuietSteps, GAP_MULTIPLE * longestGap)) {
            open = false;
        }
    }

    public void close() {
        open = false;
    }

    public boolean isOpen() {
        return open;
    }

    public long since() {
        return since;
    }

    public long lastAlarm() {
        return lastAlarm;
    }

    public List<String> tests() {
        return List.copyOf(tests);
    }

    public void archive(Archive archive) {
        archive.keepAll(tests, () -> "", archive::keep);
        open = archive.keep(open);
        since = archive.keep(since);
        lastAlarm = archive.keep(lastAlarm);
        longestGap = archive.keep(longestGap);
    }
}
