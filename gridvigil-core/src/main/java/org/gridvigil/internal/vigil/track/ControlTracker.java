package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.FIRST_POSITION_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_MOVING_TAPS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_TROUBLE_EVIDENCE;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.ControlCatalog;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.identify.ControlMoveIdentifier;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.FittedFrame;

/** The taps, phase shifters and shunts that have moved, are known to move, or report their positions. */
final class ControlTracker {
    private final Setup setup;
    private final ControlCatalog catalog;

    private final Feedback feedback;
    private final NetworkChanges changes;
    private final Consumer<RoutineEvent> notices;
    private final Map<Place, TrackedControl> controls = new TreeMap<>();
    private boolean watchesAllTaps;
    private boolean opening;

    /** The frame in which the first positions are next estimated together, and the one in which they settle; or 0. */
    private long nextJointFrame;

    private long lastJointFrame;

    ControlTracker(Setup setup, Feedback feedback, NetworkChanges changes, Consumer<RoutineEvent> notices) {

        this.setup = setup;

        this.feedback = feedback;
        this.changes = changes;
        this.notices = notices;
        catalog = new ControlCatalog(setup);
        catalog.movedInHistory(setup).forEach(this::at);
        catalog.positionMeters().keySet().forEach(this::at);
    }

    private TrackedControl at(Place place) {
        return controls.computeIfAbsent(
                place,
                key -> new TrackedControl(catalog.at(place), place.kind().statedIn(setup.grid(), place.element())));
    }

    /** Returns the controls that are tested in every frame. Any other is found by the alarm that its first move raises. */
    Collection<Place> watched() {
        return controls.keySet();
    }

    /** Follows the reported positions. {@code isOpening} says that a mismatch from the start is still being learned. */
    void beginFrame(double[] readings, long frame, boolean isOpening) {
        opening = isOpening;
        catalog.positionMeters().forEach((place, meter) -> {
            if (!Double.isNaN(readings[meter])
                    && at(place).read(readings[meter], setup.meters().get(meter).sigma(), frame)) {
                feedback.setControl(place, at(place).position());
                changes.note(catalog.busesOf(place), frame);
            }
        });
    }

    /** Returns the questions about the moves that are due to be judged again, and then about those that the tests suggest. */
    List<Inquiry.ControlQuestion> questions(List<Place> suggested, long frame) {
        List<Inquiry.ControlQuestion> questions = new ArrayList<>();
        controls.forEach((place, control) -> {
            if (control.isDue(frame)) {
                questions.add(control.question(false));
            }
        });
        suggested.forEach(place -> questions.add(at(place).question(true)));
        return questions;
    }

    /** Returns whether the first positions are to be estimated again in this frame. */
    boolean areFirstPositionsDue(long frame) {
        return nextJointFrame > 0 && frame >= nextJointFrame;
    }

    /** Has the model follow some moves, and returns whether any changed it. */
    boolean adopt(Hypothesis.MovedControls found, long frame) {
        boolean first = found.together()
                && found.moves().stream().anyMatch(move -> move.since() <= ControlMoveIdentifier.START_FRAMES);
        if (first && lastJointFrame == 0) {
            nextJointFrame = 2 * frame;
            lastJointFrame = Math.max(nextJointFrame, FIRST_POSITION_FRAMES);
        }
        boolean changed = false;
        for (Hypothesis.Move move : found.moves()) {
            TrackedControl control = at(move.place());
            if (control.isSettling() && !control.isSameMove(move)) {
                settle(move.place(), control, frame);
            }
            if (move.position() != control.position()) {
                feedback.moveControl(move.place(), move.position(), move.since());
                changes.note(catalog.busesOf(move.place()), frame);
                changed = true;
            }
            control.follow(move, frame, false);
            if (found.together() && frame <= lastJointFrame) {
                control.skipReviews();
            } else if (found.together()) {
                settle(move.place(), control, frame);
            }
        }
        return changed;
    }

    /** Takes a shunt to have changed by any amount, in place of the reactive injection that seemed false. */
    void adoptShunt(int bus, double change, long since, long frame) {
        Place place = new Place(Control.Kind.SHUNT, bus);
        Hypothesis.Move move = Hypothesis.Move.to(place, at(place).position() + change, since, MIN_TROUBLE_EVIDENCE);
        feedback.moveControl(place, move.position(), since);
        changes.note(IntStream.of(bus), frame);
        at(place).follow(move, frame, true);
    }

    /** Has the taps at some buses judged from a frame on, because the voltages there have jumped. */
    void doubtTaps(IntStream buses, long since) {
        buses.boxed()
                .flatMap(catalog::atBus)
                .filter(place -> place.kind() == Control.Kind.TAP)
                .distinct()
                .map(this::at)
                .filter(control -> !control.isSettling())
                .forEach(control -> control.doubt(since, since + 1, false));
    }

    /** Returns whether a jump of the state at these buses is a routine move that left too little residual, and then follows it. */
    boolean explainsJump(List<Integer> buses, long since, FittedFrame fit) {
        Optional<Hypothesis.Move> found = new UnseenMoves(setup.grid(), catalog, fit, since)
                .find(buses, changes.withNeighbours(buses.stream().mapToInt(Integer::intValue)));
        found.ifPresent(move -> {
            feedback.setControl(move.place(), move.position());
            changes.note(catalog.busesOf(move.place()), fit.number());
            at(move.place()).follow(move, fit.number(), false);
            settle(move.place(), at(move.place()), fit.number());
        });
        return found.isPresent();
    }

    IntStream busesOf(Place place) {
        return catalog.busesOf(place);
    }

    /** Settles the moves that have been judged for long enough. */
    void endFrame(long frame, LongUnaryOperator keys) {
        if (areFirstPositionsDue(frame)) {
            nextJointFrame = frame >= lastJointFrame ? 0 : Math.min(lastJointFrame, 2 * frame);
        }
        controls.forEach((place, control) -> {
            if ((control.isDue(frame) && control.reviewed(frame))
                    || (control.awaitsOthers() && frame >= lastJointFrame)) {
                settle(place, control, frame);
            }
            control.endFrame(frame, keys);
        });
        if (!watchesAllTaps
                && controls.size() >= MIN_MOVING_TAPS
                && controls.keySet().stream()
                                .filter(place -> place.kind() == Control.Kind.TAP)
                                .count()
                        >= MIN_MOVING_TAPS) {
            watchesAllTaps = true;
            catalog.all().stream()
                    .filter(place -> place.kind() == Control.Kind.TAP)
                    .forEach(this::at);
        }
    }

    private void settle(Place place, TrackedControl control, long frame) {
        control.settle(catalog.isStated(place), opening, frame).ifPresent(notices);
    }

    boolean isQuiet() {
        return controls.isEmpty() || controls.values().stream().allMatch(TrackedControl::isQuiet);
    }

    List<TrackedFindings.ControlTrouble> findings() {
        return controls.entrySet().stream()
                .filter(entry -> !entry.getValue().isQuiet())
                .map(entry -> entry.getValue().finding(catalog.positionMeters().getOrDefault(entry.getKey(), -1)))
                .toList();
    }

    void archive(Archive archive) {
        archive.section("controls", 1, version -> {
            watchesAllTaps = archive.keep(watchesAllTaps);
            nextJointFrame = archive.keep(nextJointFrame);
            lastJointFrame = archive.keep(lastJointFrame);
            archive.keepAll(new ArrayList<>(controls.keySet()), () -> Place.BLANK, blank -> {
                Place place = blank.archive(archive);
                at(place).archive(archive);
                return place;
            });
        });
    }
}
