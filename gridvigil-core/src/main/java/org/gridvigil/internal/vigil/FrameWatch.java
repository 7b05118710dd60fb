package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Meter;

/** One frame's way through {@code vigil}: fit, test, then explain an alarm by movement, by a branch or by meters. */
final class FrameWatch {
    /** No grid has a power, voltage or current of this many per unit. */
    private static final double IMPOSSIBLE = 1e4;

    private static final int MAX_DIAGNOSES_A_FRAME = 3;

    private final Layout layout;
    private final FrameReader framer;
    private final int framesPerStep;
    private final Casebook casebook;
    private final FrameFitter fitter;
    private final History history;
    private final TestBank bank;
    private final Investigator investigator;
    private final Recovery recovery;
    private final Freezes freeze;
    private final ScatterCheck scatter;
    private final StateJumps movement;
    private final Movements movements;
    private final TopologyWatch topology;
    private final Misfit misfit;
    private boolean fired;
    private boolean firedWithoutThreshold;
    private boolean suspectsChanged;

    /** Takes the meters as the user stated them, which findings name. */
    FrameWatch(List<Meter> stated, CorrectedSetup corrected, Layout layout, Keys keys, double period) {
        this.layout = layout;
        Setup setup = corrected.setup();
        MeasurementModel model = layout.newModel();
        int rowsPerFrame = FrameReader.rowsPerFrame(setup, layout);
        double h = setup.parameter("h", Math.log(period));
        Tolerances tolerances = new Tolerances(setup);
        framesPerStep = setup.samples() / rowsPerFrame;
        freeze = new Freezes(setup, layout, period);
        scatter = new ScatterCheck(layout.meters(), rowsPerFrame);
        framer = new FrameReader(setup, model, row -> {
            freeze.add(row);
            corrected.apply(row);
        });
        movements = new Movements(keys);
        casebook = new Casebook(stated, setup.meters(), tolerances, movements::keyFor);
        fitter = new FrameFitter(setup, model, casebook, tolerances);
        history = new History(setup.meters(), rowsPerFrame);
        bank = new TestBank(setup, layout, tolerances, h);
        investigator = new Investigator(casebook, history, model, tolerances);
        recovery = new Recovery(fitter.estimator(), corrected);
        movement = new StateJumps(setup, layout, rowsPerFrame, h);
        topology = new TopologyWatch(setup, model);
        misfit = new Misfit(setup);
    }

    /** Watches each frame of an interval, and returns whether any test fired. */
    boolean update(Interval interval, long step) {
        fired = false;
        firedWithoutThreshold = false;
        bank.beginInterval();
        movement.beginInterval();
        misfit.beginInterval();
        for (int first = 0; first < interval.rows(); first += framer.rowsPerFrame()) {
            history.advance();
            if (framer.followsGap(interval, first)) {
                movement.forget();
                bank.forgetLastFrame();
                recovery.forgetState();
            }
            double[][] rows = scatter.beginFrame(framer.rowsFrom(interval, first));
            watch(framer.read(interval, first, rows), first == 0 ? step : 0);
            topology.keepState(
                    history.newest(),
                    fitter.estimator().acceptedState(),
                    casebook.isOpen() && casebook.freshAlarm(history.newest()).isPresent());
            movements.endFrame(history.newest(), framesPerStep);
        }
        return fired || firedWithoutThreshold;
    }

    private void watch(Frame frame, long startedStep) {
        long now = history.newest();
        suspectsChanged = false;
        topology.followStatuses(framer.switched(), now);
        condemnWithoutWitness(frame);
        boolean switched = !framer.switched().isEmpty();
        if (!fit(frame)) {
            firedWithoutThreshold = true;
            switched = explainByBranches(frame, new Alarm(List.of(Movements.NO_CONVERGENCE), now, true), false);
            if (!switched || !fit(frame)) {
                giveUp();
                return;
            }
        }
        misfit.endFrame(now, fitter.evidence());
        Optional<Alarm> raised =
                bank.update(fitter.evidence(), history, fitter.estimator().gain());
        fired |= raised.isPresent();
        if (raised.isPresent() || casebook.isOpen()) {
            Optional<Alarm> alarm = raised.flatMap(this::sift);
            if (alarm.or(() -> casebook.freshAlarm(now))
                    .filter(cause -> explainByBranches(frame, cause, true))
                    .isPresent()) {
                switched = true;
                alarm = Optional.empty();
                if (!fit(frame)) {
                    giveUp();
                    return;
                }
            }
            if (!investigate(frame, alarm)) {
                giveUp();
                return;
            }
        }
        finish(frame, startedStep, switched || raised.isPresent());
    }

    private void finish(Frame frame, long startedStep, boolean disturbed) {
        long now = history.newest();
        // A fit that an attack has bent, or that has just been straightened, says nothing of how the state moves.
        if (disturbed || casebook.isUnsettled(now) || misfit.isOpen()) {
            movement.forget();
        }
        if (movement.update(frame, fitter.estimator(), startedStep)) {
            fired = true;
            movements.alarm(now, now, StateJumps.NAME, () -> ids(movement.movedBuses()));
        }
        recovery.update(frame, casebook);
        if (suspectsChanged && casebook.isOpen()) {
            List<Integer> carried = new ArrayList<>(recovery.carriedBuses());
            if (!carried.isEmpty()) {
                carried.removeAll(Set.copyOf(fitter.unobservedAnyway(frame)));
            }
            casebook.noteCarried(ids(carried));
        }
        fitter.estimator().accept();
    }

    private List<String> ids(List<Integer> buses) {
        return buses.stream().map(bus -> layout.grid().buses().get(bus).id()).toList();
    }

    private void giveUp() {
        firedWithoutThreshold = true;
        movement.forget();
        movements.alarm(history.newest(), history.newest(), Movements.NO_CONVERGENCE, List::of);
    }

    /** Residuals cannot expose a critical meter, but a frozen or impossible reading needs no second witness. */
    private void condemnWithoutWitness(Frame frame) {
        long now = history.newest();
        double[] means = frame.means();
        for (int meter = 0; meter < means.length; meter++) {
            if (Math.abs(means[meter]) > IMPOSSIBLE
                    && layout.isModelled(meter)
                    && !layout.quantity(meter).isAngle()
                    && !casebook.isSuspected(meter)) {
                casebook.condemn(new Suspect(meter, now), now, "impossible-value");
                suspectsChanged = true;
            }
        }
        BitSet frozen = freeze.frozen();
        for (int meter = frozen.nextSetBit(0); meter >= 0; meter = frozen.nextSetBit(meter + 1)) {
            if (!casebook.isKnownFrozen(meter) && !Double.isNaN(means[meter])) {
                casebook.condemn(
                        Suspect.frozen(meter, now - (freeze.run(meter) - 1) / framer.rowsPerFrame()),
                        now,
                        "frozen-value");
                suspectsChanged = true;
            }
        }
        firedWithoutThreshold |= suspectsChanged;
    }

    private boolean fit(Frame frame) {
        boolean converged = fitter.fit(frame);
        if (!converged) {
            Arrays.fill(fitter.deviations(), Double.NaN);
        }
        history.record(frame, fitter.deviations());
        return converged;
    }

    /** Re-arms the tests, and returns the alarm unless a known misfit or movement within the interval accounts for it. */
    private Optional<Alarm> sift(Alarm alarm) {
        long now = history.newest();
        OptionalLong moving = movements.openSince(ScatterCheck.NAME);
        long first = scatter.firstKept(Math.min(alarm.onset(), moving.orElse(now)));
        if (!misfit.isOpen()
                && !casebook.isJammed()
                && framer.rowsPerFrame() > 1
                && scatter.isMovement(first, fitter.estimator().gain(), moving.isPresent())) {
            history.eraseScatter(Math.min(first, alarm.onset()));
            if (bank.areScatterTests(alarm.tests())) {
                bank.resetScatterTests();
                movements.alarm(now, Math.max(first, alarm.onset()), ScatterCheck.NAME, List::of);
                return Optional.empty();
            }
        }
        bank.reset();
        if (misfit.isOpen()) {
            misfit.alarm(now, alarm.tests());
            return Optional.empty();
        }
        return Optional.of(alarm);
    }

    /** Switches the model if some branches explain an alarm, and returns whether they do. */
    private boolean explainByBranches(Frame frame, Alarm alarm, boolean converged) {
        long now = history.newest();
        if (layout.grid().branches().isEmpty() || casebook.isLongWidespread(now)) {
            return false;
        }
        StateEstimator estimator = fitter.estimator();
        double[] deviations = converged
                ? estimator.residuals().clone()
                : IntStream.range(0, layout.meters())
                        .mapToDouble(meter -> frame.means()[meter] - estimator.reading(meter))
                        .toArray();
        double[] weights = fitter.statedWeights(frame);
        if (converged) {
            // A robust fit leaves the whole mismatch on a few meters, which need not be the branch's own.
            estimator.gain().project(deviations);
        }
        casebook.establishedSuspects(now).forEach(suspect -> weights[suspect.meter()] = 0);
        Optional<Switching> found =
                topology.search(alarm.onset(), frame, deviations, weights, history, estimator.acceptedState());
        found.ifPresent(switching -> {
            OptionalLong vacated = casebook.dismissFresh(now);
            topology.adopt(
                    switching,
                    alarm.onset(),
                    alarm.tests(),
                    () -> vacated.orElseGet(() -> movements.keyFor(alarm.onset())));
            history.forgetBefore(now);
            bank.reset();
            estimator.revert();
        });
        return found.isPresent();
    }

    /** Diagnoses what is due. Dropping a meter moves an AC fit, and the better fit may clear its neighbours. */
    private boolean investigate(Frame frame, Optional<Alarm> alarm) {
        List<Cohort> due = investigator.toReview(alarm);
        for (Cohort cohort : due) {
            suspectsChanged = true;
            for (int round = 0; round < MAX_DIAGNOSES_A_FRAME; round++) {
                boolean exact = fitter.isExact();
                if (!investigator.review(cohort, fitter.trustedWeights(framer.rowsPerFrame()), round > 0)) {
                    break;
                }
                bank.reset();
                if (!fit(frame)) {
                    return false;
                }
                if (exact) {
                    break;
                }
            }
        }
        if (!due.isEmpty() && misfit.takeOver(casebook, history.newest())) {
            return fit(frame);
        }
        if (casebook.isOpen()) {
            casebook.observe(history, fitter.estimator().gain(), freeze.frozen());
        }
        return true;
    }

    /** Forgets the steps before this one, whose residuals came from other meters and cannot be judged by today's. */
    void forgetBefore(long step) {
        history.forgetBefore((step - 1) * framesPerStep + 1);
    }

    List<Statistic> statistics() {
        return Stream.concat(bank.statistics().stream(), Stream.of(movement.statistic()))
                .toList();
    }

    double score() {
        return firedWithoutThreshold ? Double.POSITIVE_INFINITY : Math.max(bank.score(), movement.score());
    }

    boolean isQuiet() {
        return !casebook.isOpen() && !misfit.isOpen() && !movements.isOpen() && topology.isQuiet();
    }

    Stream<Finding> findings() {
        LongUnaryOperator stepOf = frame -> (frame - 1) / framesPerStep + 1;
        return Stream.of(
                        casebook.finding(stepOf).stream(),
                        misfit.finding().stream(),
                        topology.findings(stepOf),
                        movements.finding(stepOf).stream())
                .flatMap(Function.identity());
    }

    Optional<String> advice() {
        return misfit.advice();
    }

    Estimate estimate() {
        return recovery;
    }

    void trace(Map<String, Object> columns) {
        columns.put("chi-square", fitter.evidence().rawSquares());
        columns.put("degrees-of-freedom", fitter.evidence().rawFreedom());
        columns.put("suspects", casebook.suspects().count());
    }

    void archive(Archive archive) {
        // The history comes before all that varies in size, so that its bytes keep their places from save to save.
        List<Consumer<Archive>> parts = List.of(
                history::archive,
                framer::archive,
                casebook::archive,
                fitter.estimator()::archive,
                fitter.evidence()::archive,
                bank::archive,
                recovery::archive,
                freeze::archive,
                scatter::archive,
                movement::archive,
                movements::archive,
                topology::archive,
                misfit::archive);
        parts.forEach(part -> part.accept(archive));
    }
}
