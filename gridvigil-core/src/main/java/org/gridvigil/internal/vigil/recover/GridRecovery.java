package org.gridvigil.internal.vigil.recover;

import static org.gridvigil.internal.vigil.recover.RecoveryTuning.CARRIED_WEIGHT_SHARE;
import static org.gridvigil.internal.vigil.recover.RecoveryTuning.MAX_LINEAR_MOVE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.estimation.FittedState;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Reweighting;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.LeastSquaresModel;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.internal.vigil.track.DistrustedMeters;
import org.gridvigil.meter.Site;
import org.jspecify.annotations.Nullable;

/**
 * The trusted state of a grid. Usually that is the least-squares fit itself, which has left the suspects out. Two cases
 * need more care:
 *
 * <ul>
 *   <li>The evidence cannot tell a suspect from its alternatives. The fit drops only one of them, which is a guess. The
 *       cautious state trusts none of them, and carries over from the last frame what only they could see.
 *   <li>Too many meters are attacked to trust any. The {@link FallbackFilter} then gives the state, if it can be used.
 * </ul>
 */
public final class GridRecovery implements Recovery {
    private final LeastSquaresModel model;
    private final FittedState fit;
    private final Layout layout;
    private final CorrectedSetup corrected;
    private final StateEstimator cautious;
    private final @Nullable FallbackFilter fallback;
    private final GainMatrix withoutAlternatives;
    private final double[] readings;
    private final double[] weights;

    private List<Integer> alternatives = List.of();
    private boolean usesCautious;
    private boolean usesFallback;

    /** Whether time has been missing since the last update, so that the last state is no guide to this one. */
    private boolean afterGap;

    private final List<String> unobservedBuses = new ArrayList<>();
    private long unobservedInIncident;

    public GridRecovery(CorrectedSetup corrected, LeastSquaresModel model) {
        this.corrected = corrected;
        this.model = model;
        fit = model.fittedState();
        layout = fit.model().layout();
        Setup setup = corrected.setup();
        boolean randomWalk =
                setup.processSigma().isPresent() && setup.transition().isEmpty() && layout.angleMeters().length == 0;
        fallback = randomWalk ? new FallbackFilter(setup, fit.model()) : null;
        cautious = new StateEstimator(fit.model(), setup.meters());
        withoutAlternatives = layout.newGain();
        readings = new double[layout.meters()];
        weights = new double[layout.meters()];
    }

    @Override
    public void update(ScreenedFrame frame, FittedFrame fitted, Optional<DistrustedMeters> distrusted) {
        afterGap |= frame.afterGap();
        if (!fitted.converged()) {
            return;
        }
        if (distrusted.isEmpty()) {
            usesCautious = false;
            usesFallback = false;
        } else {
            recover(frame.readings(), distrusted.get());
        }
        afterGap = false;
    }

    private void recover(Frame frame, DistrustedMeters distrusted) {
        if (fallback != null && (usesFallback || distrusted.overrun())) {
            double[] state = (afterGap ? fit.state() : usesCautious ? cautious.state() : fit.acceptedState()).clone();
            fallback.update(frame, distrusted.dropped()::get, state);
            cautious.startFrom(state);
            usesCautious = true;
            usesFallback = true;
        } else {
            alternatives = distrusted.alternatives();
            if (!alternatives.isEmpty() && !usesCautious) {
                cautious.startFrom(fit.acceptedState());
            }
            usesCautious = !alternatives.isEmpty() && (correctLinearly() || refit(frame));
        }
        if (distrusted.revised()) {
            findUnobservedBuses(frame, distrusted.incident());
        }
    }

    /** Corrects the fit with its own factor, and returns true, unless the move is too long for an AC model to be linear. */
    private boolean correctLinearly() {
        Reweighting change = new Reweighting(
                fit.gain(),
                alternatives.stream().mapToInt(Integer::intValue),
                CARRIED_WEIGHT_SHARE,
                fit.residuals(),
                this::carriedLessFitted);
        double[] state = change.move();
        if (!layout.kind().isLinear()
                && (fit.deadBuses() > 0 || !Arrays.stream(state).allMatch(move -> Math.abs(move) < MAX_LINEAR_MOVE))) {
            return false;
        }
        Vectors.addScaled(state, 1, fit.state());
        cautious.startFrom(state);
        return true;
    }

    /** Returns a meter's value in the last frame's cautious state, less its value in this frame's fit. */
    private double carriedLessFitted(int meter) {
        RowPattern rows = layout.pattern();
        // The clock and the load turn all angles together, so the carried ones follow a well-connected neighbour.
        int neighbour = bestConnectedBusAt(layout.site(meter));
        double turn = fit.state()[neighbour] - fit.acceptedState()[neighbour];
        double difference = 0;
        for (int entry = rows.start(meter); entry < rows.end(meter); entry++) {
            int state = rows.column(entry);
            double gap = cautious.state()[state] - fit.state()[state];
            difference += fit.model().jacobian()[entry] * (state < layout.buses() ? gap + turn : gap);
        }
        return difference;
    }

    private int bestConnectedBusAt(Site site) {
        Grid grid = layout.grid();
        Stream<Integer> branches = site.onBranch() ? Stream.of(site.branch()) : grid.branchesAt(site.bus()).stream();
        return Stream.concat(
                        branches.map(branch -> grid.branches().get(branch).other(site.bus())), Stream.of(site.bus()))
                .max(Comparator.comparingInt(bus -> grid.branchesAt(bus).size()))
                .orElseThrow();
    }

    /** Fits the frame with the alternatives' last values in place of their readings, and returns whether that converged. */
    private boolean refit(Frame frame) {
        System.arraycopy(frame.means(), 0, readings, 0, readings.length);
        System.arraycopy(fit.weights(), 0, weights, 0, weights.length);
        for (int meter : alternatives) {
            // A measured angle turns from frame to frame, so its last value says nothing.
            readings[meter] = layout.quantity(meter).isAngle() ? Double.NaN : cautious.reading(meter);
            weights[meter] = Double.isNaN(readings[meter]) ? 0 : CARRIED_WEIGHT_SHARE * fit.weights()[meter];
        }
        return cautious.fit(readings, weights);
    }

    /** This takes a factorisation or two, so it is done only when the suspects may have changed. */
    private void findUnobservedBuses(Frame frame, long incident) {
        List<Integer> carried = new ArrayList<>(carriedBuses());
        if (!carried.isEmpty()) {
            carried.removeAll(Set.copyOf(model.unobservedBusesOf(frame)));
        }
        unobservedBuses.clear();
        unobservedBuses.addAll(layout.busIds(carried));
        unobservedInIncident = incident;
    }

    @Override
    public List<String> busesUnobservedBy(long incident) {
        return incident == unobservedInIncident ? List.copyOf(unobservedBuses) : List.of();
    }

    private Estimate current() {
        return usesCautious ? cautious : fit;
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
        if (usesFallback) {
            return List.of();
        }
        if (!usesCautious) {
            return fit.carriedBuses();
        }
        double[] trusted = fit.weights().clone();
        alternatives.forEach(meter -> trusted[meter] = 0);
        if (!withoutAlternatives.hasWeights(trusted)) {
            withoutAlternatives.factor(fit.model().jacobian(), trusted);
        }
        return Observability.unobservedBuses(fit.model(), withoutAlternatives);
    }

    @Override
    public void archive(Archive archive) {
        archive.section("recover", 1, version -> {
            usesCautious = archive.keep(usesCautious);
            usesFallback = archive.keep(usesFallback);
            afterGap = archive.keep(afterGap);
            archive.keepAll(unobservedBuses, () -> "", archive::keep);
            unobservedInIncident = archive.keep(unobservedInIncident);
            cautious.archive(archive);
            if (fallback != null) {
                fallback.archive(archive);
            }
        });
    }
}
