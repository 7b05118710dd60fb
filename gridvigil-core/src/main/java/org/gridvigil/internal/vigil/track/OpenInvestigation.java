package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_REVIEWS_A_FRAME;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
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
    private final AttackTracker attack;
    private final TopologyTracker topology;
    private final ModelMismatchDetector mismatch;
    private final Feedback feedback;

    /** The inquiry about the network while it is unanswered, and the tests that led to it. */
    private Inquiry.@Nullable OfNetwork ofNetwork;

    private List<String> networkTests = List.of();

    private Optional<Alarm> alarm = Optional.empty();
    private boolean reviewsToSchedule;
    private final Deque<SuspectSet> due = new ArrayDeque<>();
    private @Nullable SuspectReview review;
    private int reviewsOfThisSet;
    private boolean reviewedExactFit;
    private boolean anyReviewed;
    private boolean fitFailed;

    OpenInvestigation(
            long frame,
            AttackTracker attack,
            TopologyTracker topology,
            ModelMismatchDetector mismatch,
            Feedback feedback) {
        this.frame = frame;
        this.attack = attack;
        this.topology = topology;
        this.mismatch = mismatch;
        this.feedback = feedback;
    }

    /** Asks about the network only. */
    OpenInvestigation ofNetwork(long onset, List<String> tests) {
        // Under an attack on nearly all meters, the search would be slow and would find nothing.
        if (!attack.isLongWidespread(frame)) {
            ofNetwork = new Inquiry.OfNetwork(onset, attack.establishedSuspects(frame), topology.doubtedBranches());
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
        OptionalLong recent = attack.recentOnset(frame);
        return recent.isPresent() ? ofNetwork(recent.getAsLong(), attack.tests()) : this;
    }

    @Override
    public Optional<Inquiry> next(FittedFrame fit) {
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
        review = attack.review(due.getFirst(), frame, fit.oldestFrame());
        return Optional.of(review.inquiry());
    }

    @Override
    public boolean adopt(List<Hypothesis> ranked) {
        Inquiry.OfNetwork asked = ofNetwork;
        if (asked != null) {
            ofNetwork = null;
            return !ranked.isEmpty() && adoptOfNetwork(ranked.get(0), asked.onset());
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

    /** Whatever was wrong with the model, the alarm and the frames before it are explained. */
    private boolean adoptOfNetwork(Hypothesis best, long onset) {
        OptionalLong dismissed = attack.dismissRecent(frame);
        if (best instanceof Hypothesis.SwitchedBranches branches) {
            topology.adopt(branches, onset, networkTests, dismissed);
            feedback.toggleBranches(
                    branches.switches().stream().map(Hypothesis.Switch::branch).toList());
        } else if (best instanceof Hypothesis.OtherState other) {
            // Nothing was wrong with the readings or the grid, so no incident comes of it.
            topology.noteCorrection();
            feedback.restartFrom(other.state());
        } else {
            throw untracked(best);
        }
        feedback.forgetBefore(frame);
        alarm = Optional.empty();
        return true;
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
        if (!anyReviewed || fitFailed || !mismatch.explains(attack.sets())) {
            return false;
        }
        mismatch.open(attack.key(), attack.tests(), frame);
        attack.clear();
        return true;
    }
}
