package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ENTRY_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.JUMP_DISCOUNT;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_NAMED_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_LOOK_BACK;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.OWN_START_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.TIE_MARGIN;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.TOLERANT_NAMING_MARGIN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.gridvigil.internal.stats.Likelihood;
import org.gridvigil.internal.vigil.detection.ChangePoint;
import org.gridvigil.internal.vigil.residual.EvidenceWindow;
import org.gridvigil.internal.vigil.residual.LinearizedModel;
import org.gridvigil.internal.vigil.residual.MeterSample;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.residual.ResidualSensitivity;
import org.gridvigil.internal.vigil.residual.ResidualWindow;

/**
 * The hypothesis that some meters are wrong. It finds the meters, then the frame in which each went wrong, and then the
 * meters again if that moved the onset.
 */
public final class BadDataIdentifier implements HypothesisKind {
    /** The most meters that one hypothesis names by their residuals. */
    public static final int MAX_METERS = MAX_NAMED_METERS;

    private final MeterTolerances tolerances;

    public BadDataIdentifier(MeterTolerances tolerances) {
        this.tolerances = tolerances;
    }

    @Override
    public Optional<Hypothesis> propose(Inquiry inquiry, EvidenceWindow evidence) {
        return inquiry instanceof Inquiry.OfMeters ofMeters
                ? Optional.of(identify(ofMeters, evidence))
                : Optional.empty();
    }

    private Hypothesis identify(Inquiry.OfMeters inquiry, EvidenceWindow evidence) {
        Set<Integer> jumped = inquiry.own().jumped();
        IntToDoubleFunction surcharge = inquiry.own().changes().length == 0
                ? meter -> 0
                : new MeanResiduals(
                                evidence,
                                inquiry.otherSuspects().suspected().stream()
                                        .boxed()
                                        .toList(),
                                tolerances)
                        .allowingFor(inquiry.own(), inquiry.onset())::surcharge;
        IntToDoubleFunction ownCost =
                meter -> surcharge.applyAsDouble(meter) - (jumped.contains(meter) ? JUMP_DISCOUNT : 0);
        BadDataSearch search =
                new BadDataSearch(evidence.model(), inquiry.otherSuspects(), jumped, ownCost, tolerances);
        ResidualWindow window = evidence.residuals();
        long first = Math.max(inquiry.earliest(), inquiry.onset());
        long lookBack = inquiry.onsetCertain() ? 0 : Math.max(MIN_LOOK_BACK, window.newest() - first);
        long scanned = Math.max(inquiry.earliest(), first - lookBack);

        BadDataSearch.Result found = search.run(window, first, inquiry.namedBefore());
        Refit refit = refit(window, scanned, found, evidence.model());
        long onset = refit.starts().values().stream().min(Long::compare).orElse(first);
        if (onset != first && !found.widespread()) {
            found = search.run(refit.window(), onset, found.meters().keySet());
            refit = refit(refit.window(), scanned, found, evidence.model());
        }

        List<Hypothesis.BadMeter> meters = new ArrayList<>();
        for (Map.Entry<Integer, List<Alternative>> named : found.meters().entrySet()) {
            int meter = named.getKey();
            long start = refit.starts().getOrDefault(meter, first);
            List<Optional<MeterSample>> samples = refit.window().samples(start, meter, refit.sensitivity());

            meters.add(new Hypothesis.BadMeter(
                    meter,
                    start,
                    widen(meter, samples),
                    named.getValue().stream()
                            .filter(other ->
                                    ownCost.applyAsDouble(other.meter()) < ownCost.applyAsDouble(meter) + TIE_MARGIN)
                            .toList(),
                    isBeyondTolerance(meter, samples, jumped.contains(meter))));
        }
        return new Hypothesis.BadMeters(meters, found.widespread(), refit.window(), found.score());
    }

    /** A window that was fitted without the named meters, so that their errors no longer spread to their neighbours. */
    private record Refit(ResidualWindow window, ResidualSensitivity sensitivity, Map<Integer, Long> starts) {}

    private Refit refit(ResidualWindow window, long first, BadDataSearch.Result found, LinearizedModel model) {
        ResidualSensitivity sensitivity = model.sensitivity(found.weights());
        ResidualWindow refitted = window.refitted(first, sensitivity);
        Map<Integer, double[]> ofStarts = new TreeMap<>();
        for (int meter : found.meters().keySet()) {
            ofStarts.put(
                    meter,
                    ChangePoint.logLikelihoods(
                            widen(meter, refitted.samples(first, meter, sensitivity)),
                            tolerances.isOperated() ? tolerances.slack(meter) / 2 : 0));
        }
        return new Refit(refitted, sensitivity, starts(ofStarts, first, (int) (window.newest() - first + 1)));
    }

    /** Returns each meter's first wrong frame: the one that suits them all, unless its own is plainly better. */
    private static Map<Integer, Long> starts(Map<Integer, double[]> ofStarts, long first, int frames) {
        double[] joint = new double[frames];
        for (double[] ofMeter : ofStarts.values()) {
            Arrays.setAll(joint, start -> joint[start] + ofMeter[start]);
        }
        int common = ChangePoint.best(joint);
        Map<Integer, Long> starts = new TreeMap<>();
        ofStarts.forEach((meter, ofMeter) -> {
            int own = ChangePoint.best(ofMeter);
            starts.put(meter, first + (ofMeter[own] > ofMeter[common] + OWN_START_COST ? own : common));
        });
        return starts;
    }

    private List<Optional<MeterSample>> widen(int meter, List<Optional<MeterSample>> samples) {
        return samples.stream().map(sample -> tolerances.widen(meter, sample)).toList();
    }

    /** Returns the steady shift of a normalised residual that passes both the search and the meter's tolerances. */
    public double smallestNamedShift(int meter, double slack, int frames) {
        double ofMeters = Math.log(tolerances.meters());
        // Naming gains (q − 1 − ln q)/2 for a squared mean q in its own variances, so q = c + ln q. One round is close.
        double cost = 2 * (ofMeters + ENTRY_MARGIN) + 1;
        double searched = Math.sqrt((cost + Math.log(cost)) * tolerances.inflationOfMean(frames) / frames);
        double memory = Math.min(frames, tolerances.of(meter).memory());
        return Math.max(searched, slack + Math.sqrt(2 * (ofMeters + TOLERANT_NAMING_MARGIN) * memory / frames));
    }

    /** The search assumes white noise, so a meter that it names is judged again with its own tolerances. */
    private boolean isBeyondTolerance(int meter, List<Optional<MeterSample>> series, boolean jumped) {
        if (tolerances.isStrict()) {
            return true;
        }
        double sum = 0;
        double slacks = 0;
        double squares = 0;
        double freedom = 0;
        List<MeterSample> samples = series.stream().flatMap(Optional::stream).toList();
        for (MeterSample sample : samples) {
            double z = tolerances.clip(meter, sample.normalized());
            double slack = tolerances.slack(meter, 1 / Math.sqrt(sample.variance()));
            sum += z;
            slacks += slack;
            squares += z * z / (1 + slack * slack) + sample.scatter();
            freedom += 1 + sample.freedom();
        }
        // A bias gains (|Σz| − Σ slack)² / 2n. Correlated samples are worth 1/memory of an independent one each.
        double beyond = Math.max(0, Math.abs(sum) - slacks);
        double nats = Math.max(beyond * beyond / (2 * samples.size()), Likelihood.ofLargerVariance(squares, freedom));
        return nats / Math.min(samples.size(), tolerances.of(meter).memory())
                > Math.log(tolerances.meters()) + TOLERANT_NAMING_MARGIN - (jumped ? JUMP_DISCOUNT : 0);
    }
}
