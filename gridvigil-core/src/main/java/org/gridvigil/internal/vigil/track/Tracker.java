package org.gridvigil.internal.vigil.track;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.vigil.detection.Alarm;
import org.gridvigil.internal.vigil.detection.Detection;
import org.gridvigil.internal.vigil.detection.Movement;
import org.gridvigil.internal.vigil.detection.TestContext;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.KnownErrors;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.internal.vigil.screen.Silence;

/** The tracking stage. Each kind of trouble has a tracker of its own, and this class passes them what concerns them. */
public final class Tracker implements TestContext {
    /** The name under which events report a frame that no state fits. */
    public static final String NO_CONVERGENCE = "no-convergence";

    private final IncidentKeys keys = new IncidentKeys();
    private final MovementTracker movement = new MovementTracker(keys);
    private final AttackTracker attack;
    private final TopologyTracker topology;
    private final ModelMismatchDetector mismatch;
    private final DataLossTracker dataLoss;
    private final Feedback feedback;
    private final int framesPerStep;

    private long frame;
    private boolean firedWithoutThreshold;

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
        framesPerStep = setup.samples() / FrameReader.rowsPerFrame(setup);
        attack = new AttackTracker(tolerances, movement::keyFor);
        topology = new TopologyTracker(setup.grid(), movement::keyFor);
        mismatch = new ModelMismatchDetector(
                setup.meters().size(), setup.baseline().isPresent());
        dataLoss = new DataLossTracker(keys, unobservedBuses);
    }

    /** Starts an interval, with the meters that are silent in it. */
    public void beginInterval(Silence silence, long step) {
        mismatch.beginInterval();
        dataLoss.update(silence, step);
        firedWithoutThreshold = !silence.newlySilent().isEmpty();
        if (firedWithoutThreshold) {
            // The residuals from before the silence came from a fit with more meters, and do not compare with today's.
            feedback.forgetBefore((step - silence.minSteps()) * framesPerStep + 1);
        }
    }

    /** Starts a frame, with the branches that its statuses switched. Readings that the screen rejected need no search. */
    public void beginFrame(ScreenedFrame screened, BitSet switchedByStatus) {
        frame = screened.number();
        topology.beginFrame(frame, switchedByStatus);
        attack.beginFrame();
        for (int index = 0; index < screened.rejections().size(); index++) {
            firedWithoutThreshold |= attack.reject(screened.rejections().get(index), frame);
        }
    }

    /** Returns the meters that the next fit must not trust. */
    public KnownErrors knownErrors() {
        return attack.knownErrors();
    }

    /** Returns the investigation of a frame that no state fits. Only a wrong network can explain that. */
    public Investigation investigateFailedFit() {
        firedWithoutThreshold = true;
        return newInvestigation().ofNetwork(frame, List.of(NO_CONVERGENCE));
    }

    /** Takes a frame's fit, before it is tested. */
    public void noteFit(FittedFrame fit) {
        if (fit.converged()) {
            mismatch.noteFit(frame, fit.residuals());
        }
    }

    /** Takes what the tests found, and returns the investigation of that alarm and of the suspects that are due. */
    public Investigation investigate(Detection detection, FittedFrame fit) {
        if (detection.scatterExplainedFrom().isPresent()) {
            feedback.forgetScatterFrom(detection.scatterExplainedFrom().getAsLong());
        }
        noteMovement(detection.movement());
        Optional<Alarm> alarm = detection.alarm();
        if (alarm.isPresent() && mismatch.isOpen()) {
            mismatch.noteAlarm(frame, alarm.get());
            alarm = Optional.empty();
        }
        return fit.converged() && (alarm.isPresent() || attack.isOpen())
                ? newInvestigation().ofNetworkThenMeters(alarm)
                : Investigation.NONE;
    }

    private OpenInvestigation newInvestigation() {
        return new OpenInvestigation(frame, attack, topology, mismatch, feedback);
    }

    /** Takes a frame's final fit. It measures each suspect against it, and releases those that are clean again. */
    public void follow(ScreenedFrame screened, FittedFrame fit) {
        if (!fit.converged()) {
            firedWithoutThreshold = true;
            movement.add(new Movement(NO_CONVERGENCE, frame, List.of()), frame);
        } else if (attack.isOpen()) {
            attack.follow(fit, screened.frozen(), feedback);
        }
    }

    /** Opens or prolongs the movement incident, if the state has moved. */
    public void noteMovement(Optional<Movement> found) {
        if (found.isPresent()) {
            movement.add(found.get(), frame);
        }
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
        movement.endFrame(frame, framesPerStep);
    }

    @Override
    public boolean mayCauseScatter() {
        return mismatch.isOpen() || attack.mayCauseScatter();
    }

    @Override
    public OptionalLong movingSince(String test) {
        return movement.openSince(test);
    }

    @Override
    public boolean isFitUnsettled() {
        return topology.switchedInThisFrame() || attack.isUnsettled(frame) || mismatch.isOpen();
    }

    /** Returns whether this interval had a rejected reading, a silence or a failed fit, which h does not govern. */
    public boolean firedWithoutThreshold() {
        return firedWithoutThreshold;
    }

    /** Returns whether nothing is open. */
    public boolean isQuiet() {
        return !attack.isOpen() && !mismatch.isOpen() && !movement.isOpen() && topology.isQuiet() && dataLoss.isQuiet();
    }

    /** Returns what is open. */
    public TrackedFindings findings() {
        return new TrackedFindings(
                attack.finding(), mismatch.finding(), topology.findings(), movement.finding(), dataLoss.findings());
    }

    /** Returns what this interval has shown to be wrong with the set-up. A run has at most one such piece of advice. */
    public Optional<SetupAdvice> advice() {
        return mismatch.advice();
    }

    /** Returns how many meters are suspected now. */
    public long suspects() {
        return attack.suspects().count();
    }

    /** Saves or restores the stage. */
    public void archive(Archive archive) {
        archive.section("track", 1, version -> {
            keys.archive(archive);
            attack.archive(archive);
            movement.archive(archive);
            topology.archive(archive);
            mismatch.archive(archive);
            dataLoss.archive(archive);
        });
    }
}
