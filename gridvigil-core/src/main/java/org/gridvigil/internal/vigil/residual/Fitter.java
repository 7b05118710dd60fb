package org.gridvigil.internal.vigil.residual;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.model.StatusChange;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.jspecify.annotations.Nullable;

/** The residual stage. It has the residual model fit each frame, and keeps the recent deviations as evidence. */
public final class Fitter implements Feedback {
    private final ResidualModel model;
    private final ResidualHistory history;
    private final BitSet switched = new BitSet();
    private final Allowances allowances;
    private final int[] testedMeters;
    private @Nullable ScreenedFrame present;
    private @Nullable FittedFrame latest;
    private KnownErrors latestKnown = KnownErrors.NONE;

    /** Takes the set-up with its baseline's corrections. */
    public Fitter(Setup setup, ResidualModel model, MeterTolerances tolerances) {
        allowances = new Allowances(setup, tolerances);
        testedMeters = IntStream.range(0, Equations.metersAmong(setup.meters()))
                .filter(meter -> Layout.isModelled(setup, meter))
                .toArray();
        this.model = model;
        history = new ResidualHistory(setup.meters(), FrameReader.rowsPerFrame(setup));
    }

    /** Starts a frame, and returns the branches that its reported statuses switched. The next frame changes that set. */
    public BitSet beginFrame(ScreenedFrame frame) {
        history.advanceTo(frame.number());
        present = frame;
        allowances.apply(frame, false);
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
        latest = latest != null && latest.shows(fit) ? latest : new FittedFrame(fit, history, model.network());
        latestKnown = known;
        return latest;
    }

    /** Returns a copy of all that identification may look at, as it is after the last fit. */
    public EvidenceWindow evidence(ScreenedFrame frame, FittedFrame fit) {
        return new EvidenceWindow(
                history.window(),
                model.linearize(),
                model.networkEvidence(frame.number(), frame.readings(), fit.converged()),
                allowances.baseline().learned());
    }

    /** Ends a frame. {@code doubtful} says whether an alarm that is not yet explained may have distorted its fit. */
    public void endFrame(FittedFrame fit, boolean doubtful) {
        model.endFrame(fit.number(), fit.converged(), doubtful);
        if (fit.converged()) {
            allowances.learn(readings(), fit, latestKnown, doubtful);
        }
    }

    private double[] readings() {
        return Objects.requireNonNull(present).readings().means();
    }

    /** Returns the share of the meters that the last fit tested closely. An accused one is followed, and so counts too. */
    public double watchedShare(IntPredicate accused) {
        if (latest == null || !latest.converged()) {
            return 0;
        }
        int watched = 0;
        for (int meter : testedMeters) {
            boolean tested = latest.residuals().scale(meter) > 0 && !allowances.isTooWide(meter);
            watched += tested || (accused.test(meter) && !Double.isNaN(latest.deviation(meter))) ? 1 : 0;
        }
        return (double) watched / Math.max(1, testedMeters.length);
    }

    /** Returns the injections that the meters show at buses which should have none. */
    public List<UnexpectedLoads.Load> unexpectedLoads() {
        return model.unexpectedLoads();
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

    @Override
    public void moveControl(Place place, double position, long since) {
        NetworkView network = model.network();
        Direction direction = network.direction(place);
        allowances.noteMove(direction.meters());
        double[] change = direction.times(position - network.position(place), readings().length);
        Objects.requireNonNull(latest).sensitivity().project(change);
        history.subtract(since, change);
        model.move(place, position);
    }

    @Override
    public void setControl(Place place, double position) {
        model.move(place, position);
    }

    @Override
    public void split(BusSection section) {
        model.split(section);
    }

    @Override
    public void join(int bus) {
        model.join(bus);
    }

    @Override
    public void allowOrdinaryErrors() {
        allowances.baseline().widen(readings());
        allowances.apply(Objects.requireNonNull(present), true);
    }

    @Override
    public void learnBaseline(List<SteadyError> errors) {
        allowances.absorb(errors, readings());
    }

    @Override
    public boolean isBaselineUsable() {
        return 2 * Arrays.stream(testedMeters).filter(allowances::isTooWide).count() < testedMeters.length;
    }

    @Override
    public void dropBaseline(List<Integer> meters) {
        if (meters.isEmpty()) {
            allowances.forgetBiases();
        } else {
            allowances.baseline().forget(meters);
        }
        allowances.apply(Objects.requireNonNull(present), true);
    }

    @Override
    public double[] ordinaryErrors() {
        return allowances.baseline().ordinaryErrors(readings());
    }

    /** Saves or restores the stage. */
    public void archive(Archive archive) {
        archive.section("residual", 1, version -> {
            history.archive(archive);
            model.archive(archive);
            allowances.archive(archive);
        });
    }
}
