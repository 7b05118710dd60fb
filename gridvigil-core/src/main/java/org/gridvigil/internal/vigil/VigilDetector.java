package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.Framer;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.stats.Episode;

/**
 * The default detector. Each frame is fitted by weighted least squares, a bank of CUSUMs watches the residuals, and an
 * alarm starts a search of the recent past for the meters to distrust.
 *
 */
final class VigilDetector implements Diagnoser {
    private static final double DEFAULT_PERIOD = 1e6;
    /** No grid has a power, voltage or current of this many per unit. */
    private static final double IMPOSSIBLE = 1e4;

    private static final int MOST_DIAGNOSES_A_FRAME = 3;
    private static final String NOT_CONVERGED =
            "The state estimate did not converge, so the last good state is kept and no meter is judged.";

    private final Setup setup;
    private final Layout layout;
    private final MeasurementModel model;
    private final Framer framer;
    private final int rowsPerFrame;
    private final Frame frame;

    private final Casebook casebook;
    private final FrameFitter fitter;
    private final History history;
    private final TestBank bank;
    private final Investigator investigator;
    private final Recovery recovery;
    private final Episode divergence = new Episode();
    private long step;
    private boolean fired;
    private boolean firedOutsideBank;
    private boolean suspectsChanged;

    VigilDetector(Setup setup) {
        this.setup = setup;
        layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        model = layout.newModel();
        framer = new Framer(setup, model);
        rowsPerFrame = framer.rowsPerFrame();
        frame = framer.frame();
        casebook = new Casebook(setup.meters());
        fitter = new FrameFitter(setup, model, casebook);
        history = new History(setup.meters(), rowsPerFrame);
        double h = setup.parameter("h", Math.log(setup.falseAlarmPeriod().orElse(DEFAULT_PERIOD)));
        bank = new TestBank(setup, layout, rowsPerFrame, h);
        investigator = new Investigator(casebook, history, model);
        recovery = new Recovery(fitter.estimator(), setup.meters());
    }

    @Override
    public boolean update(Interval interval) {
        step++;
        fired = false;
        firedOutsideBank = false;
        bank.beginInterval();
        for (int first = 0; first < interval.rows(); first += rowsPerFrame) {
            framer.read(interval, first);
            watchFrame();
        }
        divergence.quiet(step, Episode.USUAL_QUIET);
        return fired || firedOutsideBank;
    }

    private void watchFrame() {
        history.advance();
        suspectsChanged = false;
        suspectImpossibleReadings();
        if (!fit()) {
            return;
        }
        Optional<Alarm> alarm =
                bank.update(fitter.evidence(), history, fitter.estimator().gain());
        fired |= alarm.isPresent();
        if (alarm.isPresent() || casebook.isOpen()) {
            if (!investigate(alarm)) {
                return;
            }
            casebook.observe(history, fitter.estimator().gain());
        }
        recovery.update(frame, casebook);
        if (suspectsChanged && casebook.isOpen()) {
            casebook.noteCarried(recovery.carriedBuses().stream()
                    .map(bus -> setup.grid().buses().get(bus).id())
                    .toList());
        }
        fitter.estimator().accept();
    }

    /** Residuals cannot expose a critical meter, but a reading that no grid could give needs no second witness. */
    private void suspectImpossibleReadings() {
        double[] means = frame.means();
        for (int meter = 0; meter < means.length; meter++) {
            if (Math.abs(means[meter]) > IMPOSSIBLE
                    && layout.isModelled(meter)
                    && !layout.quantity(meter).isAngle()
                    && !casebook.isSuspected(meter)) {
                Cohort cohort = casebook.open(history.newest());
                cohort.suspects().add(new Suspect(meter, history.newest()));
                cohort.seal();
                casebook.noteTests(List.of("impossible-value"));
                casebook.refresh();
                suspectsChanged = true;
                firedOutsideBank = true;
            }
        }
    }

    private boolean fit() {
        boolean converged = fitter.fit(frame);
        if (!converged) {
            Arrays.fill(fitter.deviations(), Double.NaN);
            divergence.alarm(step, step, List.of("no-convergence"));
            firedOutsideBank = true;
        }
        history.record(frame, fitter.deviations());
        return converged;
    }

    /** Diagnoses what is due. Dropping a meter moves an AC fit, and the better fit may clear its neighbours. */
    private boolean investigate(Optional<Alarm> alarm) {
        for (Cohort cohort : investigator.toReview(alarm)) {
            suspectsChanged = true;
            for (int round = 0; round < MOST_DIAGNOSES_A_FRAME; round++) {
                boolean exact = fitter.isExact();
                if (!investigator.review(cohort, fitter.trustedWeights(rowsPerFrame), round > 0)) {
                    break;
                }
                bank.reset();
                if (!fit()) {
                    return false;
                }
                if (exact) {
                    break;
                }
            }
        }
        return true;
    }

    @Override
    public List<Statistic> statistics() {
        return bank.statistics();
    }

    @Override
    public double score() {
        return firedOutsideBank ? Double.POSITIVE_INFINITY : bank.score();
    }

    @Override
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        if (casebook.isOpen()) {
            long since = (casebook.onset() - 1) * rowsPerFrame / setup.samples() + 1;
            findings.add(new Finding(
                    0,
                    Finding.Kind.ATTACK,
                    since,
                    casebook.tests(),
                    casebook.accusations(),
                    List.of(),
                    List.of(),
                    casebook.note()));
        }
        if (divergence.isOpen()) {
            findings.add(new Finding(
                    1,
                    Finding.Kind.MOVEMENT,
                    divergence.since(),
                    divergence.tests(),
                    List.of(),
                    List.of(),
                    List.of(),
                    NOT_CONVERGED));
        }
        return findings;
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(recovery);
    }

    @Override
    public Map<String, Object> trace() {
        Map<String, Object> columns = Diagnoser.super.trace();
        columns.put("chi-square", fitter.evidence().residualSquares());
        columns.put("degrees-of-freedom", fitter.evidence().residualFreedom());
        columns.put("suspects", casebook.suspects().count());
        return columns;
    }

    @Override
    public void archive(Archive archive) {
        framer.archive(archive);
        casebook.archive(archive);
        fitter.estimator().archive(archive);
        history.archive(archive);
        bank.archive(archive);
        recovery.archive(archive);
        divergence.archive(archive);
        step = archive.keep(step);
    }
}
