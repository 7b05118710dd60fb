package org.gridvigil.internal.vigil;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.internal.vigil.detection.ChangeDetector;
import org.gridvigil.internal.vigil.detection.Detection;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Identifier;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.recover.Recovery;
import org.gridvigil.internal.vigil.report.Reporter;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.Fitter;
import org.gridvigil.internal.vigil.screen.Screen;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.internal.vigil.track.Investigation;
import org.gridvigil.internal.vigil.track.Tracker;

/**
 * The stages of {@code vigil}, in the order in which a frame passes them. Each stage owns its state and hands a value to
 * the next. Only tracking is heard by earlier stages: what it knows to be wrong goes into the next fit, and the tests
 * ask it what is already open. Where this frame must be fitted again, {@link #explain} does it.
 *
 * <p>When no state fits a frame, the later stages are still called, and each keeps what it had.
 */
record Pipeline(
        Screen screen,
        Fitter fitter,
        ChangeDetector tests,
        Identifier identifier,
        Tracker tracker,
        Recovery recovery,
        Reporter reporter) {
    /** Takes what concerns a whole interval, before its frames. */
    void beginInterval(Interval interval, long step) {
        tests.beginInterval();
        tracker.beginInterval(screen.silence(interval, step), step);
    }

    /** Takes the frame that starts at a row of an interval. */
    void process(Interval interval, int firstRow, long number, long step) {
        // 1. Screen: reject the readings that are wrong whatever the other meters say.
        ScreenedFrame frame = screen.frame(interval, firstRow, number, step);
        BitSet switchedByStatus = fitter.beginFrame(frame);
        tracker.beginFrame(frame, switchedByStatus);

        // 2. Fit, without the meters that are known to be wrong. If no state fits, a branch may have switched.
        FittedFrame fit = fitter.fit(frame, tracker.knownErrors());
        if (!fit.converged()) {
            fit = explain(tracker.investigateFailedFit(), frame, fit);
        }
        // Taps and shunts move all day. The model follows them first, so that the tests see only what is left.
        fit = explain(tracker.investigateControls(tests.testControls(fit, tracker), fit), frame, fit);
        tracker.noteFit(fit);

        // 3. Test the residuals.
        Detection detection = tests.testResiduals(frame, fit, tracker);

        // 4. Identify the cause of an alarm, and review the suspects that are due.
        fit = explain(tracker.investigate(detection, fit), frame, fit);

        // 5. Track the suspects. Only now is the fit free of them, so that a jump of its state means something.
        tracker.follow(frame, fit);
        tracker.noteMovement(tests.testState(frame, fit, tracker), fit);

        // 6. Recover the state.
        recovery.update(frame, fit, tracker.distrustedMeters());

        fitter.endFrame(fit, tracker.hasRecentAlarm());
        tracker.endFrame();
    }

    /** 7. Report what is open. */
    List<Finding> findings() {
        List<Finding> tracked = tracker.isQuiet() ? List.of() : reporter.findings(tracker.findings(), recovery);
        return reporter.withLoads(tracked, fitter.unexpectedLoads());
    }

    /** Answers each inquiry of an investigation, and returns the frame's fit under all that was found. */
    private FittedFrame explain(Investigation investigation, ScreenedFrame frame, FittedFrame firstFit) {
        FittedFrame fit = firstFit;
        for (Optional<Inquiry> next = investigation.next(fit); next.isPresent(); next = investigation.next(fit)) {
            List<Hypothesis> ranked = identifier.identify(next.get(), fitter.evidence(frame, fit));
            if (investigation.adopt(ranked)) {
                if (!investigation.isRoutine()) {
                    tests.reset();
                }
                fit = fitter.fit(frame, tracker.knownErrors());
            }
        }
        return investigation.conclude() ? fitter.fit(frame, tracker.knownErrors()) : fit;
    }

    /** The stages with the most bytes come first, so that these keep their places from one checkpoint to the next. */
    void archive(Archive archive) {
        fitter.archive(archive);
        screen.archive(archive);
        tests.archive(archive);
        recovery.archive(archive);
        tracker.archive(archive);
    }
}
