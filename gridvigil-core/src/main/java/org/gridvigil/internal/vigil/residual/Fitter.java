package org.gridvigil.internal.vigil.residual;

import java.util.BitSet;
import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.model.StatusChange;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.jspecify.annotations.Nullable;

/** The residual stage. It has the residual model fit each frame, and keeps the recent deviations as evidence. */
public final class Fitter implements Feedback {
    private final ResidualModel model;
    private final ResidualHistory history;
    private final BitSet switched = new BitSet();
    private @Nullable FittedFrame latest;

    /** Takes the set-up with its baseline's corrections. */
    public Fitter(Setup setup, ResidualModel model) {
        this.model = model;
        history = new ResidualHistory(setup.meters(), FrameReader.rowsPerFrame(setup));
    }

    /** Starts a frame, and returns the branches that its reported statuses switched. The next frame changes that set. */
    public BitSet beginFrame(ScreenedFrame frame) {
        history.advanceTo(frame.number());
        switched.clear();
        for (int index = 0; index < frame.statusChanges().size(); index++) {
            StatusChange change = frame.statusChanges().get(index);
            if (model.follow(change)) {
                switched.set(change.branch());
            }
        }
        return switched;
    }

    /** Fits the frame, or fits it again when more is known to be wrong. */
    public FittedFrame fit(ScreenedFrame frame, KnownErrors known) {
        Fit fit = model.fit(frame.readings(), known);
        history.record(frame.readings(), fit.deviations());
        latest = latest != null && latest.shows(fit) ? latest : new FittedFrame(fit, history);
        return latest;
    }

    /** Returns a copy of all that identification may look at, as it is after the last fit. */
    public EvidenceWindow evidence(ScreenedFrame frame, FittedFrame fit) {
        return new EvidenceWindow(
                history.window(),
                model.linearize(),
                model.networkEvidence(frame.number(), frame.readings(), fit.converged()));
    }

    /** Ends a frame. {@code doubtful} says whether an alarm that is not yet explained may have distorted its fit. */
    public void endFrame(FittedFrame fit, boolean doubtful) {
        model.endFrame(fit.number(), fit.converged(), doubtful);
    }

    /** Returns the residuals of the last fit. */
    public NormalizedResiduals residuals() {
        return model.residuals();
    }

    @Override
    public void toggleBranches(List<Integer> branches) {
        model.toggleBranches(branches);
    }

    @Override
    public void restartFrom(List<Double> state) {
        model.restartFrom(state);
    }

    @Override
    public void replaceHistory(ResidualWindow refitted) {
        history.replace(refitted);
    }

    @Override
    public void forgetBefore(long frame) {
        history.forgetBefore(frame);
    }

    @Override
    public void forgetMeter(int meter) {
        history.forgetMeter(meter);
    }

    @Override
    public void forgetScatterFrom(long frame) {
        history.forgetScatterFrom(frame);
    }

    /** Saves or restores the stage. */
    public void archive(Archive archive) {
        archive.section("residual", 1, version -> {
            history.archive(archive);
            model.archive(archive);
        });
    }
}
