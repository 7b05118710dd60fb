package org.gridvigil.evaluation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Defect;
import org.gridvigil.evaluation.ProfileBasis.StatedMeter;
import org.gridvigil.wording.internal.Setting;

/** The differences between what a baseline was learned for and what is stated now, and what is left of the baseline. */
final class ProfileEdits {
    /** The share by which two stated numbers may differ and be the same. It allows for a reader's last digits. */
    private static final double TOLERANCE = 1e-6;

    /** The most names in one message. */
    private static final int MAX_NAMED = 8;

    /** The position of the reactance among a branch's stated values. */
    private static final int REACTANCE = 1;

    private final Baseline learned;
    private final ProfileBasis then;
    private final ProfileBasis now;
    private final Map<String, Baseline.Habit> habits = new HashMap<>();
    private final Map<String, Baseline.Correction> corrections = new HashMap<>();
    private final Map<String, Double> deadbands = new HashMap<>();
    private final Set<String> leftOut = new HashSet<>();
    private final List<String> newMeters = new ArrayList<>();
    private final List<String> changedMeters = new ArrayList<>();
    private final List<String> otherNoise = new ArrayList<>();
    private final List<String> newBranches = new ArrayList<>();
    private final List<String> changedBranches = new ArrayList<>();
    private int knownBranches;

    ProfileEdits(Baseline learned, ProfileBasis then, ProfileBasis now) {
        this.learned = learned;
        this.then = then;
        this.now = now;
        now.meters().forEach(this::compareMeter);
        now.branches().forEach(this::compareBranch);
    }

    private void compareMeter(String id, StatedMeter stated) {
        StatedMeter old = then.meters().get(id);
        Baseline.Habit habit = learned.meters().get(id);
        if (old == null || habit == null || !readsAlike(old, stated)) {
            // The user may have put right what the gain corrects, and then it must not be corrected again.
            (old == null ? newMeters : changedMeters).add(id);
            habits.put(id, new Baseline.Habit(0, 1, stated.sigma(), 0, Baseline.Residual.WHITE));
            return;
        }
        if (same(old.sigma(), stated.sigma()) && same(old.accuracy(), stated.accuracy())) {
            habits.put(id, habit);
        } else {
            otherNoise.add(id);
            habits.put(
                    id,
                    new Baseline.Habit(
                            habit.offset(), habit.gain(), stated.sigma(), habit.movement(), Baseline.Residual.WHITE));
        }
        Double band = learned.routine().deadbands().get(id);
        if (band != null) {
            deadbands.put(id, band);
        }
        if (learned.routine().leftOut().contains(id)) {
            leftOut.add(id);
        }
    }

    private static boolean readsAlike(StatedMeter old, StatedMeter stated) {
        return old.site().equals(stated.site())
                && same(old.base(), stated.base())
                && IntStream.range(
                                0,
                                Math.min(
                                        old.conversion().size(),
                                        stated.conversion().size()))
                        .allMatch(index -> same(
                                old.conversion().get(index), stated.conversion().get(index)));
    }

    private static boolean same(double one, double other) {
        return Math.abs(one - other) <= TOLERANCE * Math.abs(one);
    }

    /** Each of a branch's values keeps its own correction unless that value has changed. */
    private void compareBranch(String name, List<Double> stated) {
        List<Double> old = then.branches().get(name);
        if (old == null) {
            newBranches.add(name);
            return;
        }
        Baseline.Correction correction = learned.branches().getOrDefault(name, Baseline.Correction.NONE);
        double[] factors = {correction.resistance(), correction.reactance(), correction.charging(), correction.tap()};
        boolean changed = false;
        for (int index = 0; index < factors.length; index++) {
            if (!same(old.get(index), stated.get(index))) {
                factors[index] = 1;
                changed = true;
            }
        }
        if (changed) {
            changedBranches.add(name);
        }
        knownBranches += same(old.get(REACTANCE), stated.get(REACTANCE)) ? 1 : 0;
        if (learned.branches().containsKey(name)) {
            corrections.put(name, new Baseline.Correction(factors[0], factors[1], factors[2], factors[3]));
        }
    }

    /**
     * Returns the baseline for what is stated now.
     *
     * @throws BadInputException if it fits under half of the meters, or of the branches
     */
    Baseline baseline(String gridName) {
        Set<String> unlearnedMeters = new HashSet<>(newMeters);
        unlearnedMeters.addAll(changedMeters);
        unlearnedMeters.addAll(otherNoise);
        Set<String> unlearnedBranches = new HashSet<>(newBranches);
        unlearnedBranches.addAll(changedBranches);
        // On a grid of one or two branches, one edit is half of them.
        if (2 * (knownBranches + 1) < now.branches().size()) {
            throw Profile.madeFor("another grid (" + gridName + " as it was then): it knows only " + knownBranches
                    + " of these " + now.branches().size() + " branches");
        }
        int fitting = habits.size() - unlearnedMeters.size();
        if (2 * fitting < habits.size()) {
            throw Profile.madeFor("other meters: it fits only " + fitting + " of these " + habits.size()
                    + (2 * otherNoise.size() > unlearnedMeters.size()
                            ? ", because their sigmas differ (see " + Setting.SIGMA + " and the meter file)"
                            : ""));
        }
        Baseline.Routine routine = learned.routine();
        return new Baseline(
                habits,
                corrections,
                learned.rows(),
                new Baseline.Routine(
                        deadbands,
                        routine.movingControls(),
                        routine.largestSpike(),
                        routine.largestMoves(),
                        leftOut,
                        unlearnedMeters,
                        unlearnedBranches));
    }

    /** Returns what was dropped, and which of the known-bad meters are still corrected or left out. */
    List<String> messages(List<Defect> worklist) {
        List<String> messages = new ArrayList<>();
        say(messages, "the profile does not know these meters, so they are learned anew", newMeters);
        say(
                messages,
                "the site, unit or scale of these meters has changed, so their corrections are dropped and learned anew",
                changedMeters);
        say(messages, "the stated noise of these meters has changed, and replaces the learned one", otherNoise);
        say(messages, "these meters are gone, and their corrections are dropped", gone(then.meters(), now.meters()));
        say(messages, "the profile does not know these branches, so they are learned anew", newBranches);
        say(
                messages,
                "values of these branches have changed, so the corrections of those values are dropped and learned anew",
                changedBranches);
        say(
                messages,
                "these branches are gone, and their corrections are dropped",
                gone(then.branches(), now.branches()));
        say(
                messages,
                "these meters are known to be bad",
                worklist.stream()
                        .filter(this::stillApplies)
                        .map(defect -> defect.name() + " (" + defect.kind().label() + ", "
                                + defect.kind().treatment() + ")")
                        .toList());
        return messages;
    }

    private boolean stillApplies(Defect defect) {
        return defect.kind().isOfMeter()
                && now.meters().containsKey(defect.name())
                && !changedMeters.contains(defect.name())
                && !(defect.kind() == Defect.Kind.NOISY && otherNoise.contains(defect.name()));
    }

    private static List<String> gone(Map<String, ?> before, Map<String, ?> after) {
        return before.keySet().stream().filter(name -> !after.containsKey(name)).toList();
    }

    private static void say(List<String> messages, String what, List<String> names) {
        if (!names.isEmpty()) {
            messages.add(what + ": " + String.join(", ", names.subList(0, Math.min(MAX_NAMED, names.size())))
                    + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more." : "."));
        }
    }
}
