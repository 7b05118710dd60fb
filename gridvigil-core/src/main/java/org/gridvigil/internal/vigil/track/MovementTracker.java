package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MOVEMENT_CAUSE_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MOVEMENT_QUIET_STEPS;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.stats.AlarmEpisode;
import org.gridvigil.internal.vigil.detection.Movement;

/** The open movement incident, if there is one. */
final class MovementTracker {
    private final AlarmEpisode episode = new AlarmEpisode();
    private final List<String> buses = new ArrayList<>();
    private final IncidentKeys keys;
    private long key;

    MovementTracker(IncidentKeys keys) {
        this.keys = keys;
    }

    /** Opens the incident, or prolongs it. It keeps the buses of its first jump. */
    void add(Movement movement, long frame) {
        if (!episode.isOpen()) {
            key = keys.next();
            buses.clear();
            buses.addAll(movement.buses());
        }
        episode.alarm(frame, movement.onset(), List.of(movement.test()));
    }

    boolean isOpen() {
        return episode.isOpen();
    }

    void endFrame(long frame, int framesPerStep) {
        episode.quiet(frame, MOVEMENT_QUIET_STEPS * framesPerStep);
    }

    /** Returns the first frame of the open incident, if this test has fired in it. */
    OptionalLong openSince(String test) {
        return episode.isOpen() && episode.tests().contains(test)
                ? OptionalLong.of(episode.since())
                : OptionalLong.empty();
    }

    /**
     * Returns the key for an attack or a switched branch. If that began together with the open movement, it was the
     * movement's cause: the movement ends, and its incident goes on under the new kind.
     */
    long keyFor(long onset) {
        if (episode.isOpen()
                && onset >= episode.since() - AlarmEpisode.USUAL_QUIET
                && onset <= episode.lastAlarm() + MOVEMENT_CAUSE_FRAMES) {
            episode.close();
            return key;
        }
        return keys.next();
    }

    Optional<TrackedFindings.StateMovement> finding() {
        return episode.isOpen()
                ? Optional.of(
                        new TrackedFindings.StateMovement(key, episode.since(), episode.tests(), List.copyOf(buses)))
                : Optional.empty();
    }

    void archive(Archive archive) {
        archive.section("movement", 1, version -> {
            episode.archive(archive);
            archive.keepAll(buses, () -> "", archive::keep);
            key = archive.keep(key);
        });
    }
}
