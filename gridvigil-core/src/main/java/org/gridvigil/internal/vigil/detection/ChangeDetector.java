package org.gridvigil.internal.vigil.detection;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;

/** The detection stage. It tests the residuals for errors in the readings, and the fitted state for movement. */
public final class ChangeDetector {
    private final TestBank bank;
    private final MovementDetector movement;
    private final ControlCusums controls = new ControlCusums();
    private final boolean hasScatter;
    private boolean firedInInterval;
    private boolean firedInFrame;

    public ChangeDetector(TestBank bank, MovementDetector movement, int rowsPerFrame) {
        this.bank = bank;
        this.movement = movement;
        hasScatter = rowsPerFrame > 1;
    }

    /** Forgets the last interval's statistics. */
    public void beginInterval() {
        firedInInterval = false;
        bank.beginInterval();
        movement.beginInterval();
    }

    /** Returns the taps, phase shifters and shunts that may have moved. The next frame changes that list. */
    public List<Place> testControls(FittedFrame fit, TestContext context) {
        return fit.converged() ? controls.update(fit, context.watchedControls()) : List.of();
    }

    /** Tests a frame's first fit. Tests that fire start again from zero. */
    public Detection testResiduals(ScreenedFrame frame, FittedFrame fit, TestContext context) {
        if (frame.afterGap()) {
            bank.forgetLastFrame();
        }
        Optional<Alarm> alarm = fit.converged() ? bank.update(fit) : Optional.empty();
        firedInFrame = alarm.isPresent();
        firedInInterval |= firedInFrame;
        return alarm.isEmpty() ? Detection.NONE : separateMovement(alarm.get(), frame, fit, context);
    }

    /** The state may move within an interval although the set-up says that it does not. That scatters readings too. */
    private Detection separateMovement(Alarm alarm, ScreenedFrame frame, FittedFrame fit, TestContext context) {
        OptionalLong moving = context.movingSince(ScatterClassifier.TEST);
        long first = frame.recentRows().firstKept(Math.min(alarm.onset(), moving.orElse(frame.number())));
        boolean moved = hasScatter
                && !context.mayCauseScatter()
                && ScatterClassifier.isMovement(frame, first, fit.sensitivity(), moving.isPresent());
        OptionalLong explainedFrom = moved ? OptionalLong.of(Math.min(first, alarm.onset())) : OptionalLong.empty();
        if (moved && bank.allReadScatter(alarm.tests())) {
            bank.resetScatterTests();
            Movement found = new Movement(ScatterClassifier.TEST, Math.max(first, alarm.onset()), List.of());
            return new Detection(Optional.empty(), Optional.of(found), explainedFrom);
        }
        bank.reset();
        return new Detection(Optional.of(alarm), Optional.empty(), explainedFrom);
    }

    /** Starts the tests of residuals again from zero, because what they have added up came from another fit. */
    public void reset() {
        bank.reset();
    }

    /** Tests a frame's final fit for a jump of the state. */
    public Optional<Movement> testState(ScreenedFrame frame, FittedFrame fit, TestContext context) {
        if (!fit.converged() || frame.afterGap() || firedInFrame || context.isFitUnsettled()) {
            movement.forgetLastFrame();
        }
        Optional<Movement> found = fit.converged() ? movement.update(frame) : Optional.empty();
        firedInInterval |= found.isPresent();
        return found;
    }

    /** Returns whether any test fired in this interval. */
    public boolean fired() {
        return firedInInterval;
    }

    /** Returns the largest h at which some test would have fired in this interval. */
    public double score() {
        return Math.max(bank.score(), movement.score());
    }

    /** Returns each test's largest value in this interval. */
    public List<Statistic> statistics() {
        return Stream.concat(bank.statistics().stream(), Stream.of(movement.statistic()))
                .toList();
    }

    /** Saves or restores the stage. */
    public void archive(Archive archive) {
        archive.section("detection", 1, version -> {
            bank.archive(archive);
            movement.archive(archive);
            controls.archive(archive);
        });
    }
}
