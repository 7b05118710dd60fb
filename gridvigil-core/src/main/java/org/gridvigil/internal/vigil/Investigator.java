package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.gridvigil.internal.model.MeasurementModel;

/** Decides which cohort an alarm belongs to, when each is diagnosed again, and who is in it. */
final class Investigator {
    /** Frames before the supposed onset that are searched for the true one, at least. */
    private static final int LOOK_BACK = 8;

    private static final int LONGEST_WIDESPREAD_WINDOW = 64;
    private static final int CHEAP_REVIEW_VALUES = 100_000;
    /** The log-likelihood that a suspect must gain by a start of its own, apart from its cohort's. */
    private static final double OWN_START_COST = 8;

    private final Casebook casebook;
    private final History history;
    private final Diagnostician diagnostician;
    private final Tolerances tolerances;

    Investigator(Casebook casebook, History history, MeasurementModel model, Tolerances tolerances) {
        this.tolerances = tolerances;
        this.casebook = casebook;
        this.history = history;
        diagnostician = new Diagnostician(history, model, tolerances);
    }

    /** Files an alarm, if there is one, and returns the cohorts to diagnose on the newest frame. */
    List<Cohort> toReview(Optional<Alarm> alarm) {
        long frame = history.newest();
        Cohort alarmed = alarm.map(this::file).orElse(null);
        List<Cohort> due = new ArrayList<>();
        if (alarmed != null && (!alarmed.isWidespread() || alarmed.isDue(frame))) {
            due.add(alarmed);
        }
        for (Cohort cohort : casebook.cohorts()) {
            if (!due.contains(cohort)
                    && cohort.isDue(frame)
                    && cohort.isActive(frame)
                    && cohort.onset() >= history.oldest()
                    && isWorthReviewing(cohort, frame)) {
                due.add(cohort);
            }
        }
        return due;
    }

    /** On a large grid a review takes many frames' time, which is not spent on a finding that has stopped changing. */
    private boolean isWorthReviewing(Cohort cohort, long frame) {
        return (frame - cohort.onset()) * history.meters() < CHEAP_REVIEW_VALUES || !cohort.isSettled();
    }

    private Cohort file(Alarm alarm) {
        casebook.noteTests(alarm.tests());
        List<Cohort> cohorts = casebook.cohorts();
        Cohort latest = cohorts.isEmpty() ? null : cohorts.get(cohorts.size() - 1);
        boolean joins = latest != null
                && latest.absorbs(alarm)
                && (latest.isWidespread() || (latest.onset() >= history.oldest() && !latest.isSealed()));
        Cohort cohort = latest != null && joins ? latest : casebook.open(alarm.onset(), history.newest());
        cohort.noteAlarm(history.newest(), alarm.tests());
        return cohort;
    }

    /**
     * Diagnoses a cohort afresh, with all other suspects out of the way, and returns whether its members changed.
     *
     * @param trustedWeights the weights of a whole frame with no meter suspected
     * @param remeasure whether the history has changed, so that even unchanged suspects need their sizes anew
     */
    boolean review(Cohort cohort, double[] trustedWeights, boolean remeasure) {
        long newest = history.newest();
        long earliest = cohort.isWidespread()
                ? Math.max(history.oldest(), newest - LONGEST_WIDESPREAD_WINDOW + 1)
                : history.oldest();
        boolean coversOnset = cohort.onset() >= earliest;
        Map<Integer, Suspect> inQuestion = new TreeMap<>();
        cohort.suspects().stream()
                .filter(suspect -> !suspect.isFading() && suspect.start() >= earliest)
                .forEach(suspect -> inQuestion.put(suspect.meter(), suspect));
        double[] weights = trustedWeights.clone();
        casebook.suspects()
                .filter(suspect -> !inQuestion.containsKey(suspect.meter()))
                .forEach(suspect -> {
                    // Only raw scatter is measured well enough to rely on a down-weighted meter while judging others.
                    double trusted = weights[suspect.meter()];
                    weights[suspect.meter()] =
                            suspect.scattersWithinFrames() && trusted > 0 ? suspect.weight(1 / trusted) : 0;
                });
        IntPredicate eligible = meter -> !casebook.isSuspected(meter) || inQuestion.containsKey(meter);

        long first = Math.max(earliest, cohort.onset());
        Diagnosis diagnosis = diagnostician.diagnose(first, weights, eligible, inQuestion.keySet());

        long scanned =
                cohort.isOnsetCertain() ? first : Math.max(earliest, first - Math.max(LOOK_BACK, newest - first));
        Map<Integer, List<Optional<Sample>>> series = diagnostician.replay(scanned, diagnosis);
        Map<Integer, Long> starts = starts(series, scanned);
        long onset = starts.values().stream().min(Long::compare).orElse(first);
        if (onset != first && !diagnosis.widespread()) {
            diagnosis = diagnostician.diagnose(
                    onset, weights, eligible, diagnosis.culprits().keySet());
            series = diagnostician.replay(scanned, diagnosis);
            starts = starts(series, scanned);
        }

        boolean sameMeters = !remeasure && inQuestion.keySet().equals(series.keySet());
        cohort.suspects().removeAll(inQuestion.values());
        for (Map.Entry<Integer, Long> entry : starts.entrySet()) {
            int meter = entry.getKey();
            List<Optional<Sample>> samples = series.getOrDefault(meter, List.of()).stream()
                    .skip(entry.getValue() - scanned)
                    .toList();
            Suspect suspect = inQuestion.get(meter);
            if (suspect == null && !tolerances.convict(meter, samples)) {
                continue;
            }
            if (suspect == null || !sameMeters || suspect.start() != entry.getValue()) {
                suspect = new Suspect(meter, entry.getValue());
                suspect.replay(samples.stream()
                        .map(sample -> tolerances.widen(meter, sample))
                        .toList());
            }
            suspect.setRivals(diagnosis.culprits().getOrDefault(entry.getKey(), List.of()));
            cohort.suspects().add(suspect);
        }
        keepBiased(cohort, inQuestion);
        cohort.reviewed(newest, diagnosis.widespread(), coversOnset);
        boolean changed = casebook.refresh();
        cohort.noteOutcome(changed);
        return changed;
    }

    /** Correlated noise weakens a long window's evidence, which is no reason to let go of a plain bias for nobody. */
    private void keepBiased(Cohort cohort, Map<Integer, Suspect> inQuestion) {
        Set<Integer> kept = cohort.suspects().stream().map(Suspect::meter).collect(Collectors.toSet());
        if (!tolerances.isStrict() && kept.stream().allMatch(casebook::isSuspected)) {
            inQuestion.values().stream()
                    .filter(suspect -> suspect.isBiased() && !kept.contains(suspect.meter()))
                    .forEach(cohort.suspects()::add);
        }
    }

    /** Returns each culprit's first attacked frame: the one that suits them all, unless its own is plainly better. */
    private Map<Integer, Long> starts(Map<Integer, List<Optional<Sample>>> series, long first) {
        Map<Integer, double[]> profiles = new TreeMap<>();
        series.forEach((meter, samples) -> profiles.put(
                meter,
                Onset.profile(samples.stream()
                        .map(sample -> tolerances.widen(meter, sample))
                        .toList())));
        double[] joint = new double
                [profiles.values().stream()
                        .mapToInt(profile -> profile.length)
                        .max()
                        .orElse(1)];
        for (double[] profile : profiles.values()) {
            Arrays.setAll(joint, start -> joint[start] + profile[start]);
        }
        int common = Onset.best(joint);
        Map<Integer, Long> starts = new TreeMap<>();
        profiles.forEach((meter, profile) -> {
            int own = Onset.best(profile);
            starts.put(meter, first + (profile[own] > profile[common] + OWN_START_COST ? own : common));
        });
        return starts;
    }
}
