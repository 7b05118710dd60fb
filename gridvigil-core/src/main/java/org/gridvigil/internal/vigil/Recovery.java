package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Reweighting;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;
import org.jspecify.annotations.Nullable;

/**
 * The state to report while a group of meters cannot be told apart. The watching fit drops just one of them, which for
 * the state would be a guess. This one believes none of them, and carries what only they could see from the last step.
 */
final class Recovery implements Estimate {
    /** A carried value counts as a reading with ten times the meter's noise. */
    private static final double CARRIED_WEIGHT = 0.01;

    /** An AC model is straight enough over this many radians or per unit. */
    private static final double LINEAR_MOVE = 0.02;

    private final StateEstimator watching;
    private final StateEstimator cautious;
    private final GainMatrix withoutGroups;
    private final double[] readings;
    private final double[] weights;
    private final CorrectedSetup corrected;
    private final @Nullable Coasting coasting;
    private int[] doubted = {};
    private boolean coasts;
    private boolean inUse;
    private boolean stale;

    Recovery(StateEstimator watching, CorrectedSetup corrected) {
        Setup setup = corrected.setup();
        List<Meter> meters = setup.meters();
        this.corrected = corrected;
        boolean randomWalk = setup.processSigma().isPresent()
                && setup.transition().isEmpty()
                && watching.model().layout().angleMeters().length == 0;
        coasting = randomWalk ? new Coasting(setup, watching.model()) : null;
        this.watching = watching;
        cautious = new StateEstimator(watching.model(), meters);
        withoutGroups = watching.model().layout().newGain();
        readings = new double[meters.size()];
        weights = new double[meters.size()];
    }

    /** Keeps a coasting state from being carried into the next frame, which follows a gap. */
    void forgetState() {
        stale = true;
    }

    /** Follows a frame that the watching estimator has fitted but not yet accepted. */
    void update(Frame frame, Casebook casebook) {
        boolean afresh = stale;
        stale = false;
        if (!casebook.isOpen()) {
            inUse = false;
            coasts = false;
            return;
        }
        if (coasting != null && (coasts || casebook.isOverrun())) {
            coast(coasting, frame, casebook, afresh);
            return;
        }
        doubted = casebook.suspects()
                .flatMap(suspect -> suspect.rivals().stream())
                .mapToInt(Rival::meter)
                .toArray();
        if (doubted.length > 0 && !inUse) {
            cautious.startFrom(watching.acceptedState());
        }
        inUse = doubted.length > 0;
        if (!inUse) {
            return;
        }
        if (!correctLinearly()) {
            refit(frame);
        }
    }

    /** Moves on from the watching fit with its own factor, unless the way is too long for an AC model to be linear. */
    private boolean correctLinearly() {
        Reweighting change = new Reweighting(
                watching.gain(), Arrays.stream(doubted), CARRIED_WEIGHT, watching.residuals(), this::pullOfCarried);
        double[] state = change.move();
        if (!watching.model().layout().kind().isLinear()
                && (watching.deadBuses() > 0 || !Arrays.stream(state).allMatch(move -> Math.abs(move) < LINEAR_MOVE))) {
            return false;
        }
        Vectors.addScaled(state, 1, watching.state());
        cautious.startFrom(state);
        return true;
    }

    /** Returns a meter's value in the last step's state less that in the watching fit. */
    private double pullOfCarried(int meter) {
        Layout layout = watching.model().layout();
        RowPattern rows = layout.pattern();
        // The clock and the load swing all angles, so the carried ones go along with a well-connected neighbour.
        int leader = bestConnectedBeside(layout.site(meter));
        double swing = watching.state()[leader] - watching.acceptedState()[leader];
        double pull = 0;
        for (int entry = rows.start(meter); entry < rows.end(meter); entry++) {
            int state = rows.column(entry);
            double gap = cautious.state()[state] - watching.state()[state];
            pull += watching.model().jacobian()[entry] * (state < layout.buses() ? gap + swing : gap);
        }
        return pull;
    }

    private int bestConnectedBeside(Site site) {
        Grid grid = watching.model().layout().grid();
        Stream<Integer> branches = site.onBranch() ? Stream.of(site.branch()) : grid.branchesAt(site.bus()).stream();
        return Stream.concat(
                        branches.map(branch -> grid.branches().get(branch).other(site.bus())), Stream.of(site.bus()))
                .max(Comparator.comparingInt(bus -> grid.branchesAt(bus).size()))
                .orElseThrow();
    }

    private void refit(Frame frame) {
        System.arraycopy(frame.means(), 0, readings, 0, readings.length);
        System.arraycopy(watching.weights(), 0, weights, 0, weights.length);
        for (int meter : doubted) {
            readings[meter] =
                    watching.model().layout().quantity(meter).isAngle() ? Double.NaN : cautious.reading(meter);
            weights[meter] = Double.isNaN(readings[meter]) ? 0 : CARRIED_WEIGHT * watching.weights()[meter];
        }
        inUse = cautious.fit(readings, weights);
    }

    private void coast(Coasting filter, Frame frame, Casebook casebook, boolean afresh) {
        double[] state = (afresh ? watching.state() : inUse ? cautious.state() : watching.acceptedState()).clone();
        BitSet dropped = new BitSet();
        casebook.suspects()
                .filter(suspect -> suspect.isFrozen() || suspect.isBiased())
                .forEach(suspect -> dropped.set(suspect.meter()));
        filter.update(frame, dropped::get, state);
        cautious.startFrom(state);
        inUse = true;
        coasts = true;
    }

    private Estimate current() {
        return inUse ? cautious : watching;
    }

    @Override
    public double angle(int bus) {
        return current().angle(bus);
    }

    @Override
    public double magnitude(int bus) {
        return current().magnitude(bus);
    }

    @Override
    public double reading(int meter) {
        return corrected.raw(meter, current().reading(meter));
    }

    @Override
    public List<Integer> carriedBuses() {
        if (!inUse || coasts) {
            return coasts ? List.of() : watching.carriedBuses();
        }
        double[] believed = watching.weights().clone();
        Arrays.stream(doubted).forEach(meter -> believed[meter] = 0);
        if (!withoutGroups.hasWeights(believed)) {
            withoutGroups.factor(watching.model().jacobian(), believed);
        }
        return Observability.unobservedBuses(watching.model(), withoutGroups);
    }

    void archive(Archive archive) {
        inUse = archive.keep(inUse);
        coasts = archive.keep(coasts);
        stale = archive.keep(stale);
        cautious.archive(archive);
        if (coasting != null) {
            coasting.archive(archive);
        }
    }
}
