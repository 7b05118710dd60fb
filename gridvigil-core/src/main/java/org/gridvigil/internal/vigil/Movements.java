package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Finding;
import org.gridvigil.internal.stats.AlarmEpisode;

/** The open movement incident, if there is one. */
final class Movements {
    static final String NO_CONVERGENCE = "no-convergence";

    private static final int QUIET_FRAMES = 10;

    /** Another trouble that began within this many frames of a movement is taken for its cause. */
    private static final int SAME_ONSET = 3;

    private final AlarmEpisode episode = new AlarmEpisode();
    private final List<String> buses = new ArrayList<>();
    private final Keys keys;
    private long key;

    Movements(Keys keys) {
        this.keys = keys;
    }

    void alarm(long frame, long onset, String test, Supplier<List<String>> movedBuses) {
        if (!episode.isOpen()) {
            key = keys.next();
            buses.clear();
            buses.addAll(movedBuses.get());
        }
        episode.alarm(frame, onset, List.of(test));
    }

    boolean isOpen() {
        return episode.isOpen();
    }

    void endFrame(long frame, int framesPerStep) {
        episode.quiet(frame, QUIET_FRAMES * framesPerStep);
    }

    /** Returns the first frame of the open incident if this test has fired in it. */
    OptionalLong openSince(String test) {
        return episode.isOpen() && episode.tests().contains(test)
                ? OptionalLong.of(episode.since())
                : OptionalLong.empty();
    }

    /** Returns the key for another trouble: the movement's own if the two began together, which ends the movement. */
    long keyFor(long onset) {
        if (episode.isOpen()
                && onset >= episode.since() - AlarmEpisode.USUAL_QUIET
                && onset <= episode.lastAlarm() + SAME_ONSET) {
            episode.close();
            return key;
        }
        return keys.next();
    }

    Optional<Finding> finding(LongUnaryOperator stepOf) {
        if (!episode.isOpen()) {
            return Optional.empty();
        }
        String note = episode.tests().contains(NO_CONVERGENCE)
                ? "The state estimate did not converge, so the last good state was kept and no meter was judged."
                : "All meters agree: this is a grid event, a coordinated injection, or a meter that nothing checks.";
        return Optional.of(new Finding(
                key,
                Finding.Kind.MOVEMENT,
                stepOf.applyAsLong(episode.since()),
                episode.tests(),
                List.of(),
                List.of(),
                buses,
                note));
    }

    void archive(Archive archive) {
        episode.archive(archive);
        archive.keepAll(buses, () -> "", archive::keep);
        key = archive.keep(key);
    }
}
