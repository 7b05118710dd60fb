package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MOVEMENT_CAUSE_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MOVEMENT_QUIET_STEPS;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.stats.AlarmEpisode;
import org.gridvigil.internal.vigil.detection.Movement;

/** The open movement incident, if there is one. */
final class MovementTracker {
    private final AlarmEpisode episode = new AlarmEpisode();
    private final List<String> buses = new ArrayList<>();
    private final IncidentKeys keys;
    private long key;

    /** A jump that a change of the network may yet explain. */
    private Optional<Movement> heldBack = Optional.empty();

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

    /** Holds a jump back, unless an earlier one is held already. */
    void holdBack(Movement movement) {
        heldBack = heldBack.isPresent() ? heldBack : Optional.of(movement);
    }

    /** Returns the jump that is held back, if any, and lets go of it if {@code isDue} says so. */
    Optional<Movement> takeHeldBack(Predicate<Movement> isDue) {
        Optional<Movement> due = heldBack.filter(isDue);
        heldBack = due.isPresent() ? Optional.empty() : heldBack;
        return due;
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
        heldBack = heldBack.filter(jump -> Math.abs(jump.onset() - onset) > MOVEMENT_CAUSE_FRAMES);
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
        archive.section("movement", 2, version -> {
            episode.archive(archive);
            archive.keepAll(buses, () -> "", archive::keep);
            key = archive.keep(key);
            if (version >= 2) {
                List<Movement> held = new ArrayList<>(heldBack.stream().toList());
                archive.keepAll(held, () -> new Movement("", 0, List.of()), jump -> {
                    List<String> moved = new ArrayList<>(jump.buses());
                    archive.keepAll(moved, () -> "", archive::keep);
                    return new Movement(
                            archive.keep(jump.test()),
                            archive.keep(jump.onset()),
                            moved,
                            archive.keep(jump.reactive()));
                });
                heldBack = held.stream().findFirst();
            }
        });
    }
}
