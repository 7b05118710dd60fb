package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.ACTIVITY_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_ACTIVITY;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_DISPUTE_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_OPENING_STEPS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_REPORTED_MOVE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_SETTLED_ERROR;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_SETTLING_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_SHUNT;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_ANNOUNCED_STEPS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_OFF_STEP;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_SETTLING_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_TROUBLE_EVIDENCE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MOVE_TOLERANCE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.OFF_STEP_ERRORS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.OFF_STEP_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.ONWARD_MOVE_WEIGHT;
import static org.gridvigil.internal.vigil.track.TrackingTuning.OTHER_TAP_STEPS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.POSITION_LAG_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.POSITION_NOISE_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.USUAL_SHUNT_STEP;

import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Notice;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.Controls;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.identify.ControlMoveIdentifier;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Inquiry;

/**
 * One tap, phase shifter or shunt that has moved or that reports its position. The model follows a move at once, but the
 * move is judged again as frames come in, and the user hears of it only when it has settled.
 */
final class TrackedControl {
    /** What makes a control an incident. */
    enum Trouble {
        NONE,
        OFF_STEP,
        OUT_OF_RANGE,
        TOO_OFTEN,
        FALSE_POSITION
    }

    private final Control control;

    /** Its position in the model, and the last that the user has heard of. */
    private double position;

    private double announced;

    /** The part of its position in the model that only makes up for errors of the impedances and meters beside it. */
    private double offset;

    /** The first frame of the move that has not settled, or 0; and the position before it. */
    private long since;

    private double from;

    /** The first frame of a move that seemed to end between two steps and is being checked, or 0. */
    private long betweenSince;

    private long nextReview;
    private boolean anySize;
    private double error;
    private double steadyError;
    private double evidence;
    private int lookalike = -1;

    /** The position that its meter reports, or NaN; and that meter's last reading, and whether that was a repeat. */
    private double reported = Double.NaN;

    private double lastReading = Double.NaN;
    private boolean repeating;

    /** A count of its recent moves that fades with time, and the last one's frame and direction. */
    private double activity;

    private long lastMove;
    private double lastDirection;
    private Trouble trouble = Trouble.NONE;
    private long troubleSince;
    private long key;

    TrackedControl(Control control, double stated) {
        this.control = control;
        position = stated;
        announced = stated;
    }

    /** Takes a reading of its position meter, and returns whether the model must move to a new {@link #position}. */
    boolean read(double reading, double sigma, long frame) {
        // A meter that repeats its readings sends exact positions. From any other, a change within the noise means
        // nothing.
        boolean exact = repeating || reading == lastReading;
        boolean news =
                Double.isNaN(reported) || Math.abs(reading - reported) > (exact ? 0 : POSITION_NOISE_SIGMAS * sigma);
        repeating = reading == lastReading;
        lastReading = reading;
        if (!news) {
            return false;
        }
        reported = reading;
        boolean possible = control.kind() == Control.Kind.SHUNT
                ? Math.abs(reading) < MAX_SHUNT
                : Math.abs(reading - position) < MAX_REPORTED_MOVE
                        && (control.kind() == Control.Kind.SHIFT || reading > MAX_REPORTED_MOVE);
        if (!possible) {
            setTrouble(Trouble.FALSE_POSITION, frame);
        }
        if (trouble == Trouble.FALSE_POSITION && !(possible && agreesWithReport())) {
            return false;
        }
        trouble = trouble == Trouble.FALSE_POSITION ? Trouble.NONE : trouble;
        position = reading + offset;
        doubt(frame, frame, true);
        return true;
    }

    private boolean agreesWithReport() {
        return !(Math.abs(position - offset - reported) >= MIN_ANNOUNCED_STEPS * step());
    }

    /** A control with no steps is judged by the usual ones. */
    private double step() {
        return control.step() > 0
                ? control.step()
                : control.kind() == Control.Kind.SHUNT ? USUAL_SHUNT_STEP : Controls.USUAL_TAP_STEP;
    }

    /** Has its present position judged again from a frame on. */
    void doubt(long onset, long firstReview, boolean ofAnySize) {
        since = onset;
        from = position;
        nextReview = firstReview;
        anySize = ofAnySize;
        evidence = 0;
        error = 0;
        lookalike = -1;
    }

    boolean isDue(long frame) {
        return since > 0 && frame >= nextReview;
    }

    /** Returns the question whether it has moved again, or else the one about the move that has not settled. */
    Inquiry.ControlQuestion question(boolean isNew) {
        boolean free =
                trouble == Trouble.OFF_STEP || trouble == Trouble.OUT_OF_RANGE || trouble == Trouble.FALSE_POSITION;
        return new Inquiry.ControlQuestion(Place.of(control), isNew ? 0 : since, from, free || (!isNew && anySize));
    }

    /** Returns whether a move is the one that has not settled, or begins so soon after it that it is a part of it. */
    boolean isSameMove(Hypothesis.Move move) {
        return since > 0 && move.since() <= since + 1;
    }

    /** Takes a move that the model is about to follow. */
    void follow(Hypothesis.Move move, long frame, boolean ofAnySize) {
        if (!isSameMove(move)) {
            doubt(move.since(), frame + 1, ofAnySize);
        }
        position = move.position();
        error = move.error();
        steadyError = move.steadyError();
        evidence = move.evidence();
        lookalike = move.lookalike();
    }

    /** Its move was estimated together with others, and is not to be judged alone. */
    void skipReviews() {
        nextReview = Long.MAX_VALUE;
    }

    /** Returns whether it waits for all first positions to settle together. */
    boolean awaitsOthers() {
        return since > 0 && nextReview == Long.MAX_VALUE;
    }

    /** Notes that its move has been judged in this frame, and returns whether it has now settled. */
    boolean reviewed(long frame) {
        long frames = frame - since + 1;
        nextReview = frame + frames;
        boolean disputed = !Double.isNaN(reported) && !agreesWithReport();
        if (disputed) {
            return frames >= MAX_DISPUTE_FRAMES || (frames > POSITION_LAG_FRAMES && evidence >= MIN_TROUBLE_EVIDENCE);
        }
        return frames >= MAX_SETTLING_FRAMES || (frames >= MIN_SETTLING_FRAMES && error < MAX_SETTLED_ERROR * step());
    }

    boolean isSettling() {
        return since > 0;
    }

    /**
     * Ends the judging of its move, and returns the notice for it if there is one.
     *
     * @param opening whether the baseline is still being learned, so that errors of the model may pass for a move
     */
    Optional<RoutineEvent> settle(boolean stepsAreStated, boolean opening, long frame) {
        long onset = since;
        since = 0;
        if (!Double.isNaN(reported)) {
            return settleAgainstReport(onset, opening, frame);
        }
        correctFirstPosition();
        double estimate = position - offset;
        double nearest = control.nearest(estimate);
        double change = Math.abs(estimate - announced);
        boolean isShunt = control.kind() == Control.Kind.SHUNT;
        boolean plain = evidence >= MIN_TROUBLE_EVIDENCE || trouble != Trouble.NONE;
        boolean outside = estimate < control.positions().get(0) - step() / 2
                || estimate > control.positions().get(control.positions().size() - 1) + step() / 2;
        if (plain && (outside || isShunt) && Math.abs(estimate - nearest) > tolerance(change)) {
            setTrouble(outside ? Trouble.OUT_OF_RANGE : Trouble.OFF_STEP, onset);
            return Optional.empty();
        }
        trouble = trouble == Trouble.OUT_OF_RANGE || (isShunt && trouble == Trouble.OFF_STEP) ? Trouble.NONE : trouble;
        boolean between = !isShunt
                && onset > ControlMoveIdentifier.START_FRAMES
                && isBetweenSteps(estimate, nearest, stepsAreStated);
        long firstSeen = betweenSince;
        betweenSince = 0;
        if (between && firstSeen == 0) {
            // Two moves in quick succession look like one between two steps, so new frames must show it again.
            betweenSince = onset;
            doubt(frame + 1, frame + MAX_SETTLING_FRAMES / 2, true);
            from = announced + offset;
            return Optional.empty();
        }
        onset = firstSeen > 0 ? firstSeen : onset;
        if (plain && between) {
            setTrouble(Trouble.OFF_STEP, onset);
            // Its later moves are counted from here.
            offset = position - nearest;
            announced = nearest;
            return Optional.empty();
        }
        if (opening && !isShunt) {
            offset = position - nearest;
            announced = change < MAX_OPENING_STEPS * step() ? nearest : announced;
        }
        boolean moved = nearest != announced && change >= MIN_ANNOUNCED_STEPS * step() && error < step() / 2;
        return moved ? Optional.of(announce(nearest, onset, frame)) : Optional.empty();
    }

    private Optional<RoutineEvent> settleAgainstReport(long onset, boolean opening, long frame) {
        if (opening && Math.abs(position - reported) < MAX_OPENING_STEPS * step()) {
            offset = position - reported;
        }
        boolean plain = evidence >= MIN_TROUBLE_EVIDENCE
                && Math.abs(position - offset - reported) > OFF_STEP_ERRORS * steadyError;
        if (!agreesWithReport() && (plain || trouble == Trouble.FALSE_POSITION)) {
            setTrouble(Trouble.FALSE_POSITION, onset);
            return Optional.empty();
        }
        trouble = trouble == Trouble.FALSE_POSITION ? Trouble.NONE : trouble;
        return reported == announced ? Optional.empty() : Optional.of(announce(reported, onset, frame));
    }

    /** Returns how far the estimate of a move of this size may be from a step. */
    private double tolerance(double change) {
        return Math.max(
                MIN_OFF_STEP * step(), OFF_STEP_ERRORS * Math.max(error, steadyError) + MOVE_TOLERANCE * change);
    }

    /** Neither the move nor the position after it may fit. Where the steps are only assumed, no other usual ones may fit either. */
    private boolean isBetweenSteps(double estimate, double nearest, boolean stepsAreStated) {
        double move = Math.abs(position - from);
        Stream<Double> steps = stepsAreStated || control.kind() != Control.Kind.TAP
                ? Stream.of(step())
                : Stream.concat(Stream.of(step()), OTHER_TAP_STEPS.stream());
        return Math.abs(estimate - nearest) > tolerance(move)
                && steps.allMatch(step -> Math.abs(Math.IEEEremainder(move, step)) > tolerance(move));
    }

    /** A shunt whose first move takes it one step beyond its range was not where the grid file had it. */
    private void correctFirstPosition() {
        double beyond = position - offset - control.nearest(position - offset);
        if (control.kind() == Control.Kind.SHUNT
                && lastMove == 0
                && control.step() > 0
                && Math.abs(Math.abs(beyond) - control.step()) < MOVE_TOLERANCE * control.step()) {
            offset += beyond;
            announced = control.nearest(announced - beyond);
        }
    }

    private RoutineEvent announce(double to, long onset, long frame) {
        double direction = Math.signum(to - announced);
        activity = activityAt(frame) + (direction * lastDirection < 0 ? 1 : ONWARD_MOVE_WEIGHT);
        lastMove = frame;
        lastDirection = direction;
        if (activity > MAX_ACTIVITY && trouble == Trouble.NONE) {
            setTrouble(Trouble.TOO_OFTEN, onset);
        }
        Notice.Cause cause = switch (control.kind()) {
            case TAP -> Notice.Cause.TAP;
            case SHIFT -> Notice.Cause.SHIFT;
            case SHUNT -> Notice.Cause.SHUNT;
        };
        RoutineEvent event = new RoutineEvent(
                cause, onset, control.element(), announced, to, Double.isNaN(reported) ? lookalike : -1);
        announced = to;
        return event;
    }

    private double activityAt(long frame) {
        return activity * Math.exp((lastMove - frame) / ACTIVITY_FRAMES);
    }

    private void setTrouble(Trouble found, long onset) {
        if (trouble != found) {
            trouble = found;
            troubleSince = onset;
            key = 0;
        }
    }

    /** Opens and closes its incident. A move between steps is reported once, and then taken as it is. */
    void endFrame(long frame, LongUnaryOperator keys) {
        boolean over = trouble == Trouble.TOO_OFTEN
                ? activityAt(frame) < MAX_ACTIVITY / 2
                : trouble == Trouble.OFF_STEP
                        && control.kind() != Control.Kind.SHUNT
                        && frame - troubleSince > OFF_STEP_FRAMES;
        trouble = over ? Trouble.NONE : trouble;
        key = trouble == Trouble.NONE ? 0 : key == 0 ? keys.applyAsLong(troubleSince) : key;
    }

    double position() {
        return position;
    }

    boolean isQuiet() {
        return key == 0;
    }

    /** {@code meter} is the one that reports its position, or −1. */
    TrackedFindings.ControlTrouble finding(int meter) {
        TrackedFindings.ControlTrouble.Kind kind = TrackedFindings.ControlTrouble.Kind.valueOf(trouble.name());
        return new TrackedFindings.ControlTrouble(
                key, troubleSince, kind, control, meter, reported - (position - offset));
    }

    void archive(Archive archive) {
        position = archive.keep(position);
        announced = archive.keep(announced);
        offset = archive.keep(offset);
        since = archive.keep(since);
        from = archive.keep(from);
        betweenSince = archive.keep(betweenSince);
        nextReview = archive.keep(nextReview);
        anySize = archive.keep(anySize);
        error = archive.keep(error);
        steadyError = archive.keep(steadyError);
        evidence = archive.keep(evidence);
        lookalike = archive.keep(lookalike);
        reported = archive.keep(reported);
        lastReading = archive.keep(lastReading);
        repeating = archive.keep(repeating);
        activity = archive.keep(activity);
        lastMove = archive.keep(lastMove);
        lastDirection = archive.keep(lastDirection);
        trouble = Trouble.valueOf(archive.keep(trouble.name()));
        troubleSince = archive.keep(troubleSince);
        key = archive.keep(key);
    }
}
