package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_CONTROL_ROUNDS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_REVIEWS_A_FRAME;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_ROUTINE_SCORE_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.PLAIN_RESIDUAL;
import static org.gridvigil.internal.vigil.track.TrackingTuning.SPLIT_PREFERENCE;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Notice;
import org.gridvigil.internal.vigil.detection.Alarm;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.Inquiry;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.jspecify.annotations.Nullable;

/**
 * One frame's investigation. It first asks whether the network is wrong. If not, the alarm joins a set of suspects or
 * starts one. Then each set that is due is reviewed, and again after each new fit for as long as its members change.
 */
final class OpenInvestigation implements Investigation {
    private final long frame;
    private final Troubles troubles;
    private final AttackTracker attack;
    private final Feedback feedback;

    /** The inquiry about the network while it is unanswered, and the tests that led to it. */
    private Inquiry.@Nullable OfNetwork ofNetwork;

    private List<String> networkTests = List.of();

    private Inquiry.@Nullable OfNetwork askedBefore;
    private int controlRounds;
    private Optional<Alarm> alarm = Optional.empty();
    private boolean reviewsToSchedule;
    private final Deque<SuspectSet> due = new ArrayDeque<>();
    private @Nullable SuspectReview review;
    private int reviewsOfThisSet;
    private boolean reviewedExactFit;
    private boolean anyReviewed;
    private boolean fitFailed;
    private @Nullable FittedFrame latest;

    OpenInvestigation(long frame, Troubles troubles) {
        this.frame = frame;
        this.troubles = troubles;
        attack = troubles.attack;
        feedback = troubles.feedback;
    }

    /** Asks about the network only. */
    OpenInvestigation ofNetwork(long onset, List<String> tests) {
        // Under an attack on nearly all meters, the search would be slow and would find nothing.
        if (!attack.isLongWidespread(frame)) {
            ofNetwork = new Inquiry.OfNetwork(
                    onset,
                    Stream.concat(attack.establishedSuspects(frame).stream(), troubles.stale.staleMeters())
                            .toList(),
                    troubles.topology.doubtedBranches(),
                    troubles.stale.heldDevices(),
                    troubles.confirmation.ownReadings(onset));
            networkTests = tests;
        }
        return this;
    }

    /** Asks about the network if there is an alarm now or was one just before, and then about the meters. */
    OpenInvestigation ofNetworkThenMeters(Optional<Alarm> newAlarm) {
        alarm = newAlarm;
        reviewsToSchedule = true;
        if (newAlarm.isPresent()) {
            return ofNetwork(newAlarm.get().onset(), newAlarm.get().labels());
        }
        if (troubles.mismatch.isSeekingGrossErrors()) {
            return ofNetwork(1, attack.tests());
        }
        OptionalLong recent = attack.recentOnset(frame);
        return recent.isPresent() ? ofNetwork(recent.getAsLong(), attack.tests()) : this;
    }

    @Override
    public Optional<Inquiry> next(FittedFrame fit) {
        latest = fit;
        if (askedBefore != null) {
            askAgainIfUnexplained(fit);
        }
        if (ofNetwork != null) {
            return Optional.of(ofNetwork);
        }
        fitFailed = !fit.converged();
        if (fitFailed) {
            return Optional.empty();
        }
        if (reviewsToSchedule) {
            reviewsToSchedule = false;
            alarm = alarm.map(raised -> attack.redate(raised, fit));
            due.addAll(attack.setsToReview(alarm, frame, fit.oldestFrame()));
        }
        if (due.isEmpty()) {
            return Optional.empty();
        }
        anyReviewed = true;
        reviewedExactFit = fit.isExact();
        review = attack.review(
                due.getFirst(),
                troubles.stale.staleMeters().toList(),
                troubles.confirmation.ownReadings(due.getFirst().onset()),
                frame,
                fit.oldestFrame());
        return Optional.of(review.inquiry());
    }

    @Override
    public boolean adopt(List<Hypothesis> ranked) {
        Inquiry.OfNetwork asked = ofNetwork;
        if (asked != null) {
            ofNetwork = null;
            // A split is not sought in its first frame, and two open lines must not win for that alone.
            boolean early = alarm.isPresent() && asked.onset() >= frame;
            return !ranked.isEmpty()
                    && !(early && mayBeSplit(ranked.get(0)))
                    && adoptOfNetwork(mostOrdinary(ranked), asked);
        }
        boolean changed = !ranked.isEmpty() && adoptOfMeters(ranked.get(0));
        reviewsOfThisSet++;
        // Dropping a meter moves an AC fit, and the better fit may clear its neighbours.
        if (!changed || reviewedExactFit || reviewsOfThisSet == MAX_REVIEWS_A_FRAME) {
            due.removeFirst();
            reviewsOfThisSet = 0;
        }
        return changed;
    }

    /**
     * Of answers that fit nearly alike, returns the one that needs least to be wrong. Another state needs nothing. A split
     * has two free voltages, and so fits what a tap has done a little better than the tap does.
     */
    private Hypothesis mostOrdinary(List<Hypothesis> ranked) {
        Hypothesis best = ranked.get(0);
        if (mayBeSplit(best)
                && ranked.size() > 1
                && ranked.get(1) instanceof Hypothesis.SplitBus split
                && split.score() > best.score() - SPLIT_PREFERENCE) {
            return split;
        }
        boolean nearlyAsGood = ranked.size() > 1 && ranked.get(1).score() > MIN_ROUTINE_SCORE_SHARE * best.score();
        if (best instanceof Hypothesis.MovedControls
                && ranked.size() > 1
                && ranked.get(1) instanceof Hypothesis.OtherState) {
            return ranked.get(1);
        }
        return best instanceof Hypothesis.SplitBus
                        && nearlyAsGood
                        && ranked.get(1) instanceof Hypothesis.MovedControls moved
                        && !moved.together()
                ? moved
                : best;
    }

    private boolean mayBeSplit(Hypothesis hypothesis) {
        return troubles.tolerances.isOperated()
                && hypothesis instanceof Hypothesis.SwitchedBranches branches
                && troubles.splits.looksLike(branches);
    }

    /** An ordinary cause explains the alarm, and the suspects that it has raised. */
    private boolean adoptOfNetwork(Hypothesis best, Inquiry.OfNetwork asked) {
        if (best instanceof Hypothesis.MovedControls moved) {
            troubles.controls.adopt(moved, frame);
            dismissNear(troubles.neighbourhoods.aroundBuses(
                    moved.moves().stream().flatMapToInt(move -> troubles.controls.busesOf(move.place()))));
            // Several controls may have moved at once, above all before the first frame.
            askedBefore = ++controlRounds < MAX_CONTROL_ROUNDS ? asked : null;
            return true;
        }
        alarm = Optional.empty();
        if (best instanceof Hypothesis.StaleDevice stale) {
            OptionalLong dismissed = dismissNear(troubles.neighbourhoods.around(
                    troubles.stale.metersOf(stale.device()).stream().mapToInt(Integer::intValue)));
            troubles.stale.add(stale.device(), frame, () -> dismissed.orElseGet(troubles.keys::next));
            return true;
        }
        OptionalLong dismissed = attack.dismiss(set -> set.isRecent(frame));
        if (best instanceof Hypothesis.SwitchedBranches branches) {
            troubles.topology.adopt(branches, asked.onset(), networkTests, dismissed);
            feedback.toggleBranches(
                    branches.switches().stream().map(Hypothesis.Switch::branch).toList());
        } else if (best instanceof Hypothesis.SplitBus split) {
            troubles.splits.adopt(split.section(), dismissed, asked.onset(), networkTests, frame);
            troubles.topology.noteCorrection();
        } else if (best instanceof Hypothesis.Recovery recovery) {
            feedback.dropBaseline(recovery.meters());
            troubles.notices.add(
                    new RoutineEvent(Notice.Cause.RECOVERY, asked.onset(), -1, Double.NaN, Double.NaN, -1));
            troubles.topology.noteCorrection();
        } else if (best instanceof Hypothesis.OtherState other) {
            // Nothing was wrong with the readings or the grid, so no incident comes of it.
            troubles.topology.noteCorrection();
            feedback.restartFrom(other.state());
        } else {
            throw untracked(best);
        }
        feedback.forgetBefore(frame);
        return true;
    }

    private OptionalLong dismissNear(BitSet meters) {
        return attack.dismiss(set -> set.isRecent(frame)
                && !troubles.mismatch.isOpen()
                && set.suspects().stream().allMatch(suspect -> meters.get(suspect.meter())));
    }

    /** After controls have moved, the alarm stands only if some residual is still plainly too large. */
    private void askAgainIfUnexplained(FittedFrame fit) {
        boolean unexplained = fit.converged()
                && IntStream.range(0, troubles.tolerances.meters())
                        .anyMatch(meter -> Math.abs(fit.residuals().of(meter)) > PLAIN_RESIDUAL);
        ofNetwork = unexplained ? askedBefore : null;
        alarm = unexplained ? alarm : Optional.empty();
        askedBefore = null;
    }

    private boolean adoptOfMeters(Hypothesis best) {
        if (best instanceof Hypothesis.BadMeters meters) {
            return adoptMeters(meters);
        }
        throw untracked(best);
    }

    /** To pass over the best answer would leave its trouble unreported, and hide the answers below it. */
    private static IllegalStateException untracked(Hypothesis best) {
        return new IllegalStateException(
                "tracking has no place for " + best.getClass().getSimpleName() + " as the answer to this inquiry");
    }

    private boolean adoptMeters(Hypothesis.BadMeters meters) {
        feedback.replaceHistory(meters.refitted());
        return attack.adopt(Objects.requireNonNull(review), meters, reviewsOfThisSet > 0);
    }

    @Override
    public boolean conclude() {
        if (!anyReviewed
                || fitFailed
                || !troubles.mismatch.explains(
                        attack.sets(), Objects.requireNonNull(latest).residuals())) {
            return false;
        }
        troubles.mismatch.open(attack.key(1), attack.tests(), frame);
        attack.clear();
        return true;
    }
}
