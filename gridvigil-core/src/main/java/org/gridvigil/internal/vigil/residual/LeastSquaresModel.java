package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.GROSS_AC_ERROR;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.GROSS_LINEAR_ERROR;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MIN_AC_REDUNDANCY;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.MIN_LINEAR_REDUNDANCY;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FittedState;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.estimation.SectionFit;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.model.StatusChange;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.meter.Meter;

/**
 * The residual model of a grid with known impedances: weighted least-squares state estimation, DC or AC. When a gross
 * error spoils the plain fit, a robust fit takes its place.
 */
public final class LeastSquaresModel implements ResidualModel {
    private final List<Meter> meters;
    private final Layout layout;
    private final MeasurementModel model;
    private final StateEstimator estimator;
    private final ResidualSensitivity sensitivity;
    private final NormalizedResiduals residuals;
    private final RecentStates recentStates;
    private final FlowRecords flows;
    private final UnexpectedLoads loads;
    private final int rowsPerFrame;
    private final double grossError;

    /** 1/σ² for each meter, or 0 for one that the model does not use. */
    private final double[] inverseNoise;

    private final double[] weights;
    private final double[] deviations;
    private double[] addedVariances;

    /** The answer for each outcome. Its parts are overwritten in place, so that a fit allocates nothing. */
    private final Map<Fit.Outcome, Fit> fits = new EnumMap<>(Fit.Outcome.class);

    /** Whether the last fit was free of gross errors, and whether the final one of the frame before was. */
    private boolean plain;

    private boolean plainBefore = true;

    /** Takes the set-up with its baseline's corrections, and its layout. */
    public LeastSquaresModel(Setup setup, Layout layout, MeterTolerances tolerances) {
        this.layout = layout;
        meters = setup.meters();
        model = layout.newModel();
        estimator = new StateEstimator(model, meters);
        sensitivity = new GainSensitivity(estimator.gain());
        residuals = new NormalizedResiduals(meters, tolerances, minRedundancy(setup.model()));
        recentStates = new RecentStates(layout.states());
        flows = new FlowRecords(estimator.ampereMeters());
        loads = new UnexpectedLoads(estimator, setup.samples() / FrameReader.rowsPerFrame(setup));
        rowsPerFrame = FrameReader.rowsPerFrame(setup);
        grossError = setup.model().isLinear() ? GROSS_LINEAR_ERROR : GROSS_AC_ERROR;
        inverseNoise = IntStream.range(0, meters.size())
                .mapToDouble(meter ->
                        layout.isModelled(meter) ? 1 / meters.get(meter).variance() : 0)
                .toArray();
        weights = new double[meters.size()];
        deviations = new double[meters.size()];
        addedVariances = new double[meters.size()];
        for (Fit.Outcome outcome : Fit.Outcome.values()) {
            fits.put(outcome, new Fit(outcome, residuals, deviations, sensitivity));
        }
    }

    /** Returns the redundancy below which a meter counts as critical. */
    public static double minRedundancy(ModelKind kind) {
        return kind.isLinear() ? MIN_LINEAR_REDUNDANCY : MIN_AC_REDUNDANCY;
    }

    /** Returns how residuals respond to errors when every meter reports, near the grid file's state. */
    public static ResidualSensitivity nominalSensitivity(Layout layout, List<Meter> meters) {
        return new GainSensitivity(Observability.nominalGain(layout, meters));
    }

    @Override
    public ResidualSensitivity nominalSensitivity() {
        return nominalSensitivity(layout, meters);
    }

    /** Returns a view that always shows the last fit, for the stages that need the grid's state. */
    public FittedState fittedState() {
        return estimator;
    }

    @Override
    public Fit fit(Frame readings, KnownErrors known) {
        loads.leaveOut(readings);
        Fit.Outcome outcome = estimate(readings, known);
        if (!plain && plainBefore && loads.mayBeGross(outcome != Fit.Outcome.FAILED)) {
            outcome = estimateWithoutEquations(readings, known);
        }
        // A fit without some equations may show that others are wrong too.
        while (outcome != Fit.Outcome.FAILED && loads.suspendContradicted(readings)) {
            outcome = estimate(readings, known);
        }
        flows.observe(estimator.ampereFlows(), readings.means());
        return Objects.requireNonNull(fits.get(outcome));
    }

    /** A fault at a passive bus spoils a fit so much that its residuals do not show the cause. Only a new fit can. */
    private Fit.Outcome estimateWithoutEquations(Frame readings, KnownErrors known) {
        int[] counts = readings.counts();
        int[] before = counts.clone();
        Arrays.fill(counts, layout.firstEquation(), counts.length, 0);
        estimator.revert();
        Fit.Outcome outcome = estimate(readings, known);
        if (plain && loads.suspendLoaded(row -> before[row] > 0)) {
            return outcome;
        }
        System.arraycopy(before, 0, counts, 0, counts.length);
        estimator.revert();
        return estimate(readings, known);
    }

    private Fit.Outcome estimate(Frame readings, KnownErrors known) {
        setWeights(readings, known);
        plain = estimator.fit(readings.means(), weights)
                && (model.sections().isEmpty() || SectionFit.refine(estimator, readings.means(), weights))
                && normalize(readings, estimator.residuals(), known);
        if (!plain && !fitRobustly(readings, known)) {
            if (!estimator.fitAfresh(readings.means(), weights)) {
                estimator.revert();
                Arrays.fill(deviations, Double.NaN);
                return Fit.Outcome.FAILED;
            }
            plain = normalize(readings, estimator.residuals(), known);
        }
        double[] fitResiduals = estimator.residuals();
        double[] fitWeights = estimator.weights();
        for (int meter = 0; meter < deviations.length; meter++) {
            deviations[meter] = fitWeights[meter] != 0 || known.isSuspected(meter) ? fitResiduals[meter] : Double.NaN;
        }
        return plain && layout.kind().isLinear() ? Fit.Outcome.EXACT : Fit.Outcome.APPROXIMATE;
    }

    // w = 1 / (σ²/n + added) for the mean of n readings
    private double weight(int meter, int count) {
        double ofNoise = count * inverseNoise[meter];
        return addedVariances[meter] == 0 ? ofNoise : ofNoise / (1 + ofNoise * addedVariances[meter]);
    }

    private void setWeights(Frame readings, KnownErrors known) {
        addedVariances = readings.addedVariances();
        for (int meter = 0; meter < weights.length; meter++) {
            weights[meter] = weight(meter, readings.count(meter));
        }
        for (int index = 0; index < known.meters().size(); index++) {
            Distrust distrust = known.meters().get(index);
            int meter = distrust.meter();
            if (weights[meter] != 0) {
                weights[meter] =
                        distrust.weight(meters.get(meter).variance() / readings.count(meter) + addedVariances[meter]);
            }
        }
    }

    /** Returns whether the residuals are free of gross errors. */
    private boolean normalize(Frame readings, double[] fitResiduals, KnownErrors known) {
        return residuals.update(readings, fitResiduals, sensitivity, known, grossError);
    }

    /** The tests assume least-squares residuals, so those of the robust fit are projected before they are normalised. */
    private boolean fitRobustly(Frame readings, KnownErrors known) {
        if (!estimator.fitRobustly(readings.means(), weights)) {
            return false;
        }
        normalize(readings, projectedResiduals(), known);
        return true;
    }

    private double[] projectedResiduals() {
        double[] projected = estimator.residuals().clone();
        sensitivity.project(projected);
        return projected;
    }

    @Override
    public NormalizedResiduals residuals() {
        return residuals;
    }

    @Override
    public LinearizedModel linearize() {
        // The estimator itself drops faint currents and the meters of dead buses, and these stay out.
        double[] trusted = IntStream.range(0, weights.length)
                .mapToDouble(meter -> weights[meter] != 0 && estimator.weights()[meter] == 0
                        ? 0
                        : weight(meter, rowsPerFrame) * estimator.weightShare(meter))
                .toArray();
        return new Linearization(layout, model.jacobian().clone(), trusted);
    }

    @Override
    public Optional<NetworkEvidence> networkEvidence(long frame, Frame readings, boolean converged) {
        // A robust fit leaves the whole mismatch on a few meters, which need not be those of the wrong branch.
        double[] mismatches = converged
                ? projectedResiduals()
                : IntStream.range(0, weights.length)
                        .mapToDouble(meter -> readings.means()[meter] - estimator.reading(meter))
                        .toArray();
        BitSet closed = new BitSet();
        IntStream.range(0, layout.grid().branches().size())
                .filter(model::isClosed)
                .forEach(closed::set);
        return Optional.of(new NetworkEvidence(
                readings.means().clone(),
                mismatches,
                statedWeights(readings),
                estimator.acceptedState().clone(),
                new NetworkEvidence.Network(closed, model.settings()),
                recentStates.copy(),
                flows.asOf(frame)));
    }

    private double[] statedWeights(Frame readings) {
        return IntStream.range(0, weights.length)
                .mapToDouble(meter -> weight(meter, readings.count(meter)))
                .toArray();
    }

    @Override
    public void endFrame(long frame, boolean converged, boolean doubtful) {
        if (converged) {
            estimator.accept();
        }
        plainBefore = plain;
        loads.endFrame(frame, converged);
        flows.endFrame();
        recentStates.add(frame, estimator.acceptedState(), doubtful);
    }

    @Override
    public boolean follow(StatusChange change) {
        return change.applyTo(model);
    }

    @Override
    public void toggleBranches(List<Integer> branches) {
        branches.forEach(branch -> model.setClosed(branch, !model.isClosed(branch)));
        // The last fit had the wrong branches, so it is a worse start than the last good state.
        estimator.revert();
    }

    @Override
    public NetworkView network() {
        return new FittedNetwork(estimator, recentStates);
    }

    @Override
    public void move(Place place, double position) {
        model.setPosition(place.kind(), place.element(), position);
    }

    @Override
    public void split(BusSection section) {
        join(section.bus());
        model.setSections(
                Stream.concat(model.sections().stream(), Stream.of(section)).toList());
        estimator.revert();
    }

    @Override
    public void join(int bus) {
        model.setSections(model.sections().stream()
                .filter(section -> section.bus() != bus)
                .toList());
    }

    @Override
    public void restartFrom(List<Double> state) {
        estimator.restartFrom(state.stream().mapToDouble(Double::doubleValue).toArray());
        estimator.accept();
    }

    @Override
    public List<UnexpectedLoads.Load> unexpectedLoads() {
        return loads.lasting();
    }

    @Override
    public List<String> unobservedBuses(IntPredicate absent) {
        return layout.busIds(Observability.unobservedBuses(layout, meters, absent));
    }

    /** Returns the buses that a frame leaves unobserved even when every meter is trusted. */
    public List<Integer> unobservedBusesOf(Frame readings) {
        GainMatrix gain = layout.newGain();
        gain.factor(model.jacobian(), statedWeights(readings));
        return Observability.unobservedBuses(model, gain);
    }

    @Override
    public void archive(Archive archive) {
        archive.section("least-squares", 1, version -> {
            model.archive(archive);
            recentStates.archive(archive);
            residuals.archive(archive);
            flows.archive(archive);
            loads.archive(archive);
            archive.section("plain-fit", 1, ofPlain -> plainBefore = archive.keep(plainBefore));
            estimator.archive(archive);
        });
    }

    private static final class Linearization implements LinearizedModel {
        private final Layout layout;
        private final double[] jacobian;
        private final double[] trustedWeights;

        Linearization(Layout layout, double[] jacobian, double[] trustedWeights) {
            this.layout = layout;
            this.jacobian = jacobian;
            this.trustedWeights = trustedWeights;
        }

        @Override
        public double[] trustedWeights() {
            return trustedWeights.clone();
        }

        @Override
        public ResidualSensitivity sensitivity(double[] weights) {
            GainMatrix gain = layout.newGain();
            gain.factor(jacobian, weights);
            return new GainSensitivity(gain);
        }

        @Override
        public double minRedundancy() {
            return LeastSquaresModel.minRedundancy(layout.kind());
        }
    }
}
