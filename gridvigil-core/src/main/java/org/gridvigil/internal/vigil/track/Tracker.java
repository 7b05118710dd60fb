package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MOVEMENT_WAIT_FRAMES;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.detection.Detection;
import org.gridvigil.internal.vigil.detection.Movement;
import org.gridvigil.internal.vigil.detection.TestContext;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.residual.Distrust;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.KnownErrors;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.screen.Rejection;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.internal.vigil.screen.Silence;

/** The tracking stage. Each kind of trouble has a tracker of its own, and this class passes them what concerns them. */
public final class Tracker implements TestContext {
    /** The name under which events report a frame that no state fits. */
    public static final String NO_CONVERGENCE = "no-convergence";

    private final Grid grid;
    private final Troubles troubles;
    private final AttackTracker attack;
    private final Feedback feedback;
    private final int framesPerStep;
    private long frame;
    private boolean firedWithoutThreshold;
    private long lastKeyBefore;

    /** The last frame in which suspects were dismissed. The fit that takes them back in jumps. */
    private long dismissedAt = -1;

    /**
     * Starts with nothing open.
     *
     * @param setup with its baseline's corrections
     * @param unobservedBuses gives the ids of the buses that are unobserved without some meters
     */
    public Tracker(
            Setup setup,
            MeterTolerances tolerances,
            Function<IntPredicate, List<String>> unobservedBuses,
            Feedback feedback) {
        this.feedback = feedback;
        grid = setup.grid();
        framesPerStep = setup.samples() / FrameReader.rowsPerFrame(setup);
        troubles = new Troubles(setup, tolerances, unobservedBuses, feedback);
        attack = troubles.attack;
    }

    /** Starts an interval, with the meters that are silent in it. */
    public void beginInterval(Silence silence, long step) {
        lastKeyBefore = troubles.keys.last();
        troubles.notices.clear();
        troubles.mismatch.beginInterval();
        troubles.dataLoss.update(silence, step);
        firedWithoutThreshold = !silence.newlySilent().isEmpty();
        if (firedWithoutThreshold) {
            // The residuals from before the silence came from a fit with more meters, and do not compare with today's.
            feedback.forgetBefore((step - silence.minSteps()) * framesPerStep + 1);
        }
    }

    /** Starts a frame, with the branches that its statuses switched. Readings that the screen rejected need no search. */
    public void beginFrame(ScreenedFrame screened, BitSet switchedByStatus) {
        frame = screened.number();
        troubles.confirmation.beginFrame(screened);
        troubles.topology.beginFrame(frame, switchedByStatus);
        troubles.splits.beginFrame(switchedByStatus);
        troubles.controls.beginFrame(screened.readings().means(), frame, troubles.mismatch.isOpen());
        troubles.stale.beginFrame(screened, troubles.keys::next);
        attack.beginFrame();
        for (int index = 0; index < screened.rejections().size(); index++) {
            Rejection rejection = screened.rejections().get(index);
            firedWithoutThreshold |=
                    !troubles.stale.takes(rejection, frame, troubles.keys::next) && attack.reject(rejection, frame);
        }
    }

    /** Returns the meters that the next fit must not trust. */
    public KnownErrors knownErrors() {
        return !attack.isOpen() && troubles.stale.isQuiet()
                ? KnownErrors.NONE
                : KnownErrors.of(Stream.concat(
                                attack.suspects().map(Suspect::distrust),
                                troubles.stale.staleMeters().map(Distrust::total))
                        .toList());
    }

    /** Returns the investigation of a frame that no state fits. Only a wrong network can explain that. */
    public Investigation investigateFailedFit() {
        firedWithoutThreshold = true;
        return new OpenInvestigation(frame, troubles).ofNetwork(frame, List.of(NO_CONVERGENCE));
    }

    /** Returns the investigation of the controls that may have moved, and of earlier moves that are due to be judged again. */
    public Investigation investigateControls(List<Place> suggested, FittedFrame fit) {
        if (watchedControls().isEmpty() || !fit.converged()) {
            return Investigation.NONE;
        }
        List<Inquiry.ControlQuestion> questions = troubles.controls.questions(suggested, frame);
        List<Integer> ignored = knownErrors().suspected().stream().boxed().toList();
        List<Inquiry> inquiries = new ArrayList<>();
        if (troubles.controls.areFirstPositionsDue(frame)) {
            inquiries.add(new Inquiry.OfFirstPositions(1, ignored));
        }
        if (!questions.isEmpty()) {
            inquiries.add(new Inquiry.OfControls(frame, ignored, questions));
        }
        return new ControlInvestigation(troubles.controls, inquiries, frame);
    }

    /** Takes a frame's fit, before it is tested. */
    public void noteFit(FittedFrame fit) {
        if (fit.converged()) {
            troubles.mismatch.noteFit(frame, fit.residuals());
        }
    }

    /** Takes what the tests found, and returns the investigation of that alarm and of the suspects that are due. */
    public Investigation investigate(Detection detection, FittedFrame fit) {
        if (detection.scatterExplainedFrom().isPresent()) {
            feedback.forgetScatterFrom(detection.scatterExplainedFrom().getAsLong());
        }
        detection.movement().ifPresent(found -> troubles.movement.add(found, frame));
        return fit.converged()
                        && (detection.alarm().isPresent()
                                || attack.isOpen()
                                || troubles.mismatch.isSeekingGrossErrors())
                ? new OpenInvestigation(frame, troubles).ofNetworkThenMeters(detection.alarm())
                : Investigation.NONE;
    }

    /** Takes a frame's final fit. It measures each suspect against it, reports new ones, and releases those that are clean. */
    public void follow(ScreenedFrame screened, FittedFrame fit) {
        if (!fit.converged()) {
            firedWithoutThreshold = true;
            troubles.movement.add(new Movement(NO_CONVERGENCE, frame, List.of()), frame);
            return;
        }
        if (attack.isOpen()) {
            attack.follow(fit, screened.frozen(), feedback);
            attack.sets().stream()
                    .filter(set -> set.isReported() || !troubles.mismatch.covers(set))
                    .toList()
                    .forEach(set -> confirm(set, fit));
        }
        troubles.modelErrors.follow(attack);
        troubles.mismatch.follow(attack, frame);
        troubles.splits.follow(fit);
    }

    private void confirm(SuspectSet set, FittedFrame fit) {
        if (!set.isReported() && (set.suspects().isEmpty() || set.isWidespread())) {
            AlarmConfirmation.Verdict verdict = troubles.confirmation.judgeUnnamed(set, frame);
            if (verdict == AlarmConfirmation.Verdict.DISMISS) {
                attack.dismiss(set::equals);
                dismissedAt = frame;
            }
            if (verdict != AlarmConfirmation.Verdict.REPORT) {
                return;
            }
            attack.report(set);
        }
        for (Suspect suspect : set.suspects().stream().filter(set::isUndecided).toList()) {
            AlarmConfirmation.Verdict verdict = troubles.confirmation.judge(suspect, set, fit);
            if (verdict == AlarmConfirmation.Verdict.REPORT) {
                set.accuse(suspect);
                attack.report(set);
            } else if (verdict == AlarmConfirmation.Verdict.MODEL_ERROR) {
                set.excuse(suspect);
            } else if (verdict != AlarmConfirmation.Verdict.WAIT) {
                if (verdict == AlarmConfirmation.Verdict.SHUNT) {
                    int bus = troubles.neighbourhoods
                            .busesOf(suspect.meter())
                            .findFirst()
                            .orElseThrow();
                    troubles.controls.adoptShunt(bus, -suspect.error().mean(), frame, frame);
                }
                feedback.forgetMeter(suspect.meter());
                attack.dismiss(set, suspect);
                dismissedAt = frame;
            }
        }
    }

    /**
     * Opens or prolongs the movement incident, if the state has moved. Where a tap, a shunt or a lagging status may be the
     * cause, the jump is first held back until that has had time to show.
     */
    public void noteMovement(Optional<Movement> found, FittedFrame fit) {
        if (found.isPresent()) {
            Movement jump = found.get();

            boolean mayBeRoutine = troubles.confirmation.anyMayLag()
                    || !watchedControls().isEmpty()
                    || troubles.splits.anyAt(busesOf(jump))
                    || (jump.reactive() && troubles.confirmation.isScanned());
            if (mayBeRoutine) {
                troubles.movement.holdBack(jump);
                troubles.controls.doubtTaps(jump.reactive() ? busesOf(jump) : IntStream.empty(), frame);
            } else {
                troubles.movement.add(jump, frame);
            }
        }
        troubles.movement
                .takeHeldBack(jump -> frame - jump.onset() >= MOVEMENT_WAIT_FRAMES)
                .filter(jump -> !isRoutine(jump, fit))
                .ifPresent(jump -> troubles.movement.add(jump, frame));
    }

    private boolean isRoutine(Movement jump, FittedFrame fit) {
        long since = jump.onset() - 1;
        return troubles.switchings.anyNear(troubles.switchings.withNeighbours(busesOf(jump)), since)
                || troubles.moves.anyNear(busesOf(jump), since)
                || troubles.splits.anyAt(busesOf(jump))
                || (jump.reactive()
                        && fit.converged()
                        && troubles.controls.explainsJump(busesOf(jump).boxed().toList(), jump.onset(), fit));
    }

    private IntStream busesOf(Movement jump) {
        return jump.buses().stream().flatMapToInt(id -> grid.findBus(id).stream());
    }

    /** Returns the meters that recovery must do without, if an attack is open. */
    public Optional<DistrustedMeters> distrustedMeters() {
        return attack.isOpen() ? Optional.of(attack.distrustedMeters()) : Optional.empty();
    }

    /** Returns whether an alarm of the last few frames may yet turn out to be a switched branch. */
    public boolean hasRecentAlarm() {
        return attack.recentOnset(frame).isPresent();
    }

    /** Ends a frame. */
    public void endFrame() {
        troubles.topology.endFrame();
        if (!watchedControls().isEmpty()) {
            troubles.controls.endFrame(frame, troubles.movement::keyFor);
        }
        troubles.movement.endFrame(frame, framesPerStep);
    }

    @Override
    public boolean mayCauseScatter() {
        return troubles.mismatch.isOpen() || attack.mayCauseScatter();
    }

    @Override
    public OptionalLong movingSince(String test) {
        return troubles.movement.openSince(test);
    }

    @Override
    public Collection<Place> watchedControls() {
        return troubles.controls.watched();
    }

    @Override
    public boolean isFitUnsettled() {
        return troubles.topology.switchedInThisFrame()
                || attack.isUnsettled(frame)
                || troubles.mismatch.isOpen()
                || frame - dismissedAt <= 1;
    }

    /** Returns whether this interval had a rejected reading, a silence or a failed fit, which h does not govern. */
    public boolean firedWithoutThreshold() {
        return firedWithoutThreshold;
    }

    /** Returns whether an incident has opened in this interval. */
    public boolean openedIncident() {
        return troubles.keys.last() != lastKeyBefore;
    }

    /** Returns whether nothing is open. */
    public boolean isQuiet() {
        return troubles.isQuiet();
    }

    /** Returns what is open. */
    public TrackedFindings findings() {
        return troubles.findings();
    }

    /** Returns the routine things that this interval has shown. The next interval changes that list. */
    public List<RoutineEvent> routineEvents() {
        return troubles.notices;
    }

    /** Returns what this interval has shown to be wrong with the set-up. A run has at most one such piece of advice. */
    public Optional<SetupAdvice> advice() {
        return troubles.mismatch.advice();
    }

    /** Returns how many meters are suspected now. */
    public long suspects() {
        return attack.suspects().count();
    }

    /** Returns whether a meter is suspected now. */
    public boolean isSuspected(int meter) {
        return attack.isSuspected(meter);
    }

    /** Saves or restores the stage. */
    public void archive(Archive archive) {
        archive.section("track", 2, version -> {
            troubles.archive(archive);
            dismissedAt = version >= 2 ? archive.keep(dismissedAt) : -1;
        });
    }
}
