package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_WIDESPREAD_WINDOW;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.identify.OwnReadings;
import org.gridvigil.internal.vigil.residual.Distrust;
import org.gridvigil.internal.vigil.residual.KnownErrors;

/** One new search for the members of a set of suspects: the inquiry, and what its answer does to the set. */
final class SuspectReview {
    private final SuspectSet set;
    private final long frame;
    private final Inquiry.OfMeters inquiry;

    /** The members that are judged again. One whose attack is ending, or began too long ago, stays as it is. */
    private final Map<Integer, Suspect> inQuestion = new TreeMap<>();

    /** {@code allSuspects} are those of every set. */
    SuspectReview(
            SuspectSet set,
            List<Suspect> allSuspects,
            List<Integer> staleMeters,
            OwnReadings own,
            long frame,
            long oldestFrame) {
        this.set = set;
        this.frame = frame;
        long earliest = set.isWidespread() ? Math.max(oldestFrame, frame - MAX_WIDESPREAD_WINDOW + 1) : oldestFrame;
        set.suspects().stream()
                .filter(suspect -> !suspect.isFading() && suspect.start() >= earliest)
                .forEach(suspect -> inQuestion.put(suspect.meter(), suspect));
        // Only scatter within frames is measured well enough to rely on a suspect, at a lower weight, in judging
        // others.
        List<Distrust> others = allSuspects.stream()
                .filter(suspect -> !inQuestion.containsKey(suspect.meter()))
                .map(suspect -> suspect.scattersWithinFrames() ? suspect.distrust() : Distrust.total(suspect.meter()))
                .toList();
        inquiry = new Inquiry.OfMeters(
                set.onset(),
                set.isOnsetCertain(),
                earliest,
                List.copyOf(inQuestion.keySet()),
                KnownErrors.of(
                        Stream.concat(others.stream(), staleMeters.stream().map(Distrust::total))
                                .toList()),
                set.remember(own));
    }

    SuspectSet set() {
        return set;
    }

    Inquiry inquiry() {
        return inquiry;
    }

    /**
     * Replaces the members in question by the meters that were found.
     *
     * @param remeasure whether the history has changed, so that even the same members need their sizes measured again
     * @param tolerant whether the meters have tolerances, so that their noise may be correlated
     */
    void apply(Hypothesis.BadMeters found, boolean remeasure, boolean tolerant) {
        Set<Integer> named =
                found.meters().stream().map(Hypothesis.BadMeter::meter).collect(Collectors.toSet());
        boolean keepSizes = !remeasure && named.equals(inQuestion.keySet());
        boolean anyNew = false;
        set.removeIf(suspect -> inQuestion.containsKey(suspect.meter()));
        for (Hypothesis.BadMeter bad : found.meters()) {
            Suspect suspect = inQuestion.get(bad.meter());
            if (suspect == null && !bad.beyondTolerance()) {
                continue;
            }
            anyNew |= suspect == null;
            if (suspect == null || !keepSizes || suspect.start() != bad.start()) {
                suspect = Suspect.measured(bad.meter(), bad.start(), bad.samples());
            }
            suspect.setAlternatives(bad.alternatives());
            set.add(suspect);
        }
        if (tolerant && !anyNew) {
            // Correlated noise weakens a long window's evidence. That is no reason to release a plainly biased meter,
            // unless another meter takes its place.
            inQuestion.values().stream()
                    .filter(suspect -> suspect.isBiased() && !named.contains(suspect.meter()))
                    .forEach(set::add);
        }
        set.reviewed(frame, found.widespread(), inquiry.onset() >= inquiry.earliest());
    }
}
