package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.BRANCH_TIE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.CLEAN_FIT_SIGMAS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ENTRY_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.LARGER_SECTION_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.LINEAR_SPLIT_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_CONFIRMED_SPLITS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_LEFT_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SECTION_ANGLE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SECTION_VOLTAGE_GAP;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SEED_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SPLIT_BRANCHES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SPLIT_FRAMES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_SECTION_BRANCHES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SECTION_BALANCE_SIGMAS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SHARED_INJECTION_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SPLIT_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.START_FRAMES_WITHOUT_SPLIT;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.SectionFit;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.NetworkEvidence;
import org.gridvigil.internal.vigil.residual.ResidualWindow;
import org.jspecify.annotations.Nullable;

/**
 * The hypothesis that a bus has been split in two, with at least two branches on each part. A part with one branch is an
 * open branch or a false flow meter, and has hypotheses of its own. All ways to divide the branches are first weighed in
 * the linear model, and the best is then confirmed by a new fit.
 */
public final class BusSplitIdentifier implements HypothesisKind {
    private final Setup setup;
    private final Layout layout;
    private final MeterTolerances tolerances;

    /** Work space, which is large and is made on first use. */
    private @Nullable StateEstimator estimator;

    private record Division(BusSection section, double gain) {}

    /** Takes the set-up with its baseline's corrections, and its layout. */
    public BusSplitIdentifier(Setup setup, Layout layout, MeterTolerances tolerances) {
        this.setup = setup;
        this.layout = layout;
        this.tolerances = tolerances;
    }

    @Override
    public Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence) {
        NetworkEvidence network = evidence.network().orElse(null);
        // The unit model is the paper's, in which a bus has no voltage of its own to differ.
        if (!(inquiry instanceof Inquiry.OfNetwork ofNetwork) || network == null || layout.kind() == ModelKind.UNIT) {
            return Optional.empty();
        }
        // In the first frame of a split, some devices have not seen it yet, and another bus may seem to fit.
        if (tolerances.isOperated() && inquiry.onset() >= evidence.residuals().newest()) {
            return Optional.empty();
        }
        MeanResiduals residuals = new MeanResiduals(evidence, ofNetwork.ignoredMeters(), tolerances)
                .allowingFor(ofNetwork.own(), inquiry.onset());
        ResidualWindow window = evidence.residuals();

        long first = Math.min(
                window.newest(),
                Math.max(Math.max(inquiry.onset() + 1, window.oldest()), window.newest() - MAX_SPLIT_FRAMES + 1));
        double[] mean = residuals.mean(first);
        int[] seeds = residuals.strongest(mean, MAX_SEED_METERS);
        // At the start, a split cannot be told from the wrong impedances and meters that are not yet known.
        if (seeds.length == 0
                || (inquiry.onset() <= START_FRAMES_WITHOUT_SPLIT
                        && tolerances.isOperated()
                        && evidence.learned().biases().length > 0)) {
            return Optional.empty();
        }
        NetworkProblem problem = NetworkProblem.of(ofNetwork, network, window);
        StateEstimator fit = estimator == null ? new StateEstimator(layout.newModel(), setup.meters()) : estimator;
        estimator = fit;
        problem.setNetworkOf(fit.model());
        double ofMeters = Math.max(0, residuals.scoreOfMeters(mean, meter -> true));
        double noise = 1 / residuals.root(seeds[0]);
        return Arrays.stream(seeds)
                .flatMap(layout::busesOf)
                .distinct()
                .boxed()
                .flatMap(bus -> divisions(bus, fit.model(), problem.start(), residuals, mean))
                .filter(division -> division.gain() / 2 - SPLIT_COST > LINEAR_SPLIT_SHARE * ofMeters)
                .sorted(Comparator.comparingDouble(division -> -division.gain()))
                .limit(MAX_CONFIRMED_SPLITS)
                .toList()
                .stream()
                .flatMap(division -> confirm(division, fit, problem, residuals, first, noise, ofMeters).stream())
                .max(Comparator.comparingDouble(Hypothesis::score));
    }

    /** Returns every division of a bus's closed branches, with the χ² that it gains. */
    private Stream<Division> divisions(
            int bus, MeasurementModel model, double[] state, MeanResiduals residuals, double[] mean) {
        List<Integer> branches =
                layout.grid().branchesAt(bus).stream().filter(model::isClosed).toList();
        int count = branches.size();
        if (count < 2 * MIN_SECTION_BRANCHES
                || count > MAX_SPLIT_BRANCHES
                || model.sections().stream().anyMatch(section -> section.bus() == bus)) {
            return Stream.empty();
        }
        // A section's direction is the sum of its branches' directions: first those in the angle, then those in the
        // ratio.
        double[][] columns = IntStream.range(0, 2 * count)
                .mapToObj(index -> residuals.column(model.direction(
                                new BusSection(bus, List.of(branches.get(index % count)), 1, 0), index < count, state)
                        .times(1, mean.length)))
                .toArray(double[][]::new);
        double[] pulls = Arrays.stream(columns)
                .mapToDouble(column -> Vectors.dot(column, mean))
                .toArray();
        double[][] products = Arrays.stream(columns)
                .map(column -> Arrays.stream(columns)
                        .mapToDouble(other -> Vectors.dot(column, other))
                        .toArray())
                .toArray(double[][]::new);
        return IntStream.range(0, 1 << count)
                .filter(set -> Integer.bitCount(set) >= MIN_SECTION_BRANCHES
                        && count - Integer.bitCount(set) >= MIN_SECTION_BRANCHES)
                .mapToObj(set -> {
                    int[] members = IntStream.range(0, count)
                            .filter(index -> (set >> index & 1) == 1)
                            .toArray();
                    // Of a section and its complement, which often fit alike, the smaller is the one that has left.
                    return new Division(
                            new BusSection(
                                    bus,
                                    Arrays.stream(members)
                                            .mapToObj(branches::get)
                                            .toList(),
                                    1,
                                    0),
                            gain(members, count, products, pulls) - LARGER_SECTION_COST * members.length);
                });
    }

    private static double gain(int[] members, int count, double[][] products, double[] pulls) {
        double[] sums = new double[5];
        for (int one : members) {
            for (int other : members) {
                sums[0] += products[one][other];
                sums[1] += products[one][count + other];
                sums[2] += products[count + one][count + other];
            }
            sums[3] += pulls[one];
            sums[4] += pulls[count + one];
        }
        return new SectionFit.NormalEquations(sums[0], sums[1], sums[2], sums[3], sums[4]).gain();
    }

    /**
     * Fits the newest frame with the bus split. False meters can leave the same residuals, but not the same power balance:
     * a part that has been split off usually has none of the bus's load and generation, or all of it.
     */
    private Optional<Hypothesis> confirm(
            Division division,
            StateEstimator fit,
            NetworkProblem problem,
            MeanResiduals residuals,
            long first,
            double noise,
            double ofMeters) {
        double frames = Math.pow(residuals.scale(first), 2);
        boolean fromStart = first <= START_FRAMES_WITHOUT_SPLIT;
        MeasurementModel model = fit.model();
        problem.setNetworkOf(model);
        TrialFit whole = TrialFit.of(fit, problem, problem.weights());
        double[] withoutWorst = problem.weights().clone();
        withoutWorst[Math.max(0, whole.worstMeter())] = 0;
        double ofOneMeter = TrialFit.of(fit, problem, withoutWorst).squares()
                + 2 * residuals.surcharge(Math.max(0, whole.worstMeter()));
        fit.restartFrom(problem.start());
        model.setSections(Stream.concat(model.sections().stream(), Stream.of(division.section()))
                .toList());
        boolean converged = fit.fit(problem.readings(), problem.weights())
                && SectionFit.refine(fit, problem.readings(), problem.weights());
        BusSection section = model.sections().get(model.sections().size() - 1);
        TrialFit split = TrialFit.of(fit, problem.startingAt(fit.state().clone()), problem.weights());
        if (!converged || !Double.isFinite(whole.squares() + split.squares())) {
            return Optional.empty();
        }
        double own =
                model.outflow(section.bus(), section.branches(), split.state()).active();
        double all = model.outflow(section.bus(), layout.grid().branchesAt(section.bus()), split.state())
                .active();
        boolean balanced = Math.min(Math.abs(own), Math.abs(all - own)) < SECTION_BALANCE_SIGMAS * noise;
        double cost = SPLIT_COST
                + (balanced ? 0 : SHARED_INJECTION_COST)
                + LARGER_SECTION_COST * section.branches().size();
        // With one frame the new fit is the better measure, and with several the linear one has more evidence.
        double gain = whole.squares() - split.squares();
        double score = (frames > 1 ? division.gain() : gain) / 2 - cost;
        boolean leavesLittle = split.worstSquare()
                < Math.max(
                        2 * (Math.log(layout.meters()) + ENTRY_MARGIN),
                        MAX_LEFT_SHARE * MAX_LEFT_SHARE * whole.worstSquare());
        boolean plausible = Math.abs(section.angle()) < MAX_SECTION_ANGLE
                && Math.abs(section.ratio() - 1) < MAX_SECTION_VOLTAGE_GAP;
        // A split that is there from the start must leave a model that fits, or it may only be covering other errors.
        boolean fits = !fromStart
                || (split.squares() < split.freedom() + Math.sqrt(2 * split.freedom()) * CLEAN_FIT_SIGMAS / 2
                        && score > ofMeters + SHARED_INJECTION_COST);
        return fits
                        && score > ofMeters
                        && leavesLittle
                        && plausible
                        && split.squares() < ofOneMeter + BRANCH_TIE / 2 - 2 * (cost - SPLIT_COST)
                ? Optional.of(new Hypothesis.SplitBus(section, score / Math.max(1, frames)))
                : Optional.empty();
    }
}
