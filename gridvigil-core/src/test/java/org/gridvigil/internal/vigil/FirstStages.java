package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.Objects;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.Fitter;
import org.gridvigil.internal.vigil.residual.KnownErrors;
import org.gridvigil.internal.vigil.residual.LeastSquaresModel;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.screen.Screen;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.meter.Meter;

/** The screen and residual stages alone, which give the tests of later stages their input. */
public final class FirstStages {
    private final Setup setup;
    private final Layout layout;
    private final MeterTolerances tolerances;
    private final LeastSquaresModel model;
    private final Screen screen;
    private final Fitter fitter;
    private final Interval interval;
    private long frames;
    private ScreenedFrame frame;
    private FittedFrame fit;

    /** Takes a set-up in which an interval is one frame. */
    public FirstStages(Setup setup) {
        this.setup = setup;
        layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        tolerances = new MeterTolerances(setup);
        model = new LeastSquaresModel(setup, layout, tolerances);
        screen = new Screen(new CorrectedSetup(setup), 1e6, 0.01, 0.01);
        fitter = new Fitter(setup, model, tolerances);
        interval = new Interval(setup);
    }

    /** Screens and fits one frame, with every meter trusted. */
    public FittedFrame add(double[]... rows) {
        return add(KnownErrors.NONE, rows);
    }

    public FittedFrame add(KnownErrors known, double[]... rows) {
        if (fit != null) {
            fitter.endFrame(fit, false);
        }
        interval.clear();
        Arrays.stream(rows).forEach(interval::add);
        frames++;
        frame = screen.frame(interval, 0, frames, frames);
        fitter.beginFrame(frame);
        return refit(known);
    }

    public FittedFrame refit(KnownErrors known) {
        fit = fitter.fit(frame, known);
        return fit;
    }

    public ScreenedFrame frame() {
        return frame;
    }

    public EvidenceWindow evidence() {
        return fitter.evidence(frame, fit);
    }

    public Fitter fitter() {
        return fitter;
    }

    public LeastSquaresModel model() {
        return model;
    }

    public Layout layout() {
        return layout;
    }

    public MeterTolerances tolerances() {
        return tolerances;
    }

    /** Returns a meter's position in the set-up. */
    public int meter(String id) {
        return Objects.checkIndex(
                setup.meters().stream().map(Meter::id).toList().indexOf(id),
                setup.meters().size());
    }
}
