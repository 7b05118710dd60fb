package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.stats.AlarmEpisode;

/**
 * The suspects that share an onset. They are diagnosed together, and again each time the evidence has grown by half,
 * since the first few frames may point at a neighbour.
 */
final class Cohort {
    private static final double REVIEW_GROWTH = 1.5;
    private static final int LONGEST_WIDESPREAD_WAIT = 32;
    private static final int LONGEST_WARM_UP = 150;

    private final List<Suspect> suspects = new ArrayList<>();
    /** Holds the cohort open while tests fire that its suspects do not account for. */
    private final AlarmEpisode unexplained = new AlarmEpisode();

    private long onset;
    private long opened;
    private long nextReview;
    private int widespreadReviews;
    private int steadyReviews;
    private boolean widespread;
    private boolean onsetCertain;

    /** Whether its last alarm pointed at no meter, so that those named are unlikely to be all. */
    private boolean gridWideOnly;

    Cohort(long onset, long opened) {
        this.onset = onset;
        this.opened = opened;
    }

    List<Suspect> suspects() {
        return suspects;
    }

    long onset() {
        return onset;
    }

    /** Returns how many frames have passed since its first alarm. */
    long age(long frame) {
        return frame - opened;
    }

    /** A weak trouble takes long to find, and its onset is that much less certain. */
    boolean beganWithTheData() {
        return !isSealed() && onset <= Math.max(2, Math.min(opened, LONGEST_WARM_UP) / 3);
    }

    /** One frame of a few gross errors can pass for noise everywhere; a second look settles it. */
    boolean isPlainlyWidespread() {
        return widespreadReviews > 1;
    }

    boolean isWidespread() {
        return widespread;
    }

    /** Returns whether a new alarm is more of the same trouble. */
    boolean absorbs(Alarm alarm) {
        return suspects.size() < Screening.MAX_PICKS
                && (alarm.onset() <= onset + 2 || widespread || (suspects.isEmpty() && alarm.gridWide()));
    }

    /** Returns whether it began with a jump, so that there is no need to look for an earlier start. */
    boolean isOnsetCertain() {
        return onsetCertain;
    }

    void noteAlarm(long frame, List<String> tests) {
        gridWideOnly = tests.stream().allMatch(test -> test.startsWith("grid-"));
        if (tests.contains(JumpTests.NAME) && frame == opened) {
            onset = frame;
            onsetCertain = true;
        }
        unexplained.alarm(frame, Math.min(frame, onset), List.of());
    }

    /** Notes a diagnosis. If it names meters and leaves nothing over, they alone keep the cohort open. */
    void reviewed(long frame, boolean isWidespread, boolean coveredOnset) {
        widespread = isWidespread;
        widespreadReviews = widespread ? widespreadReviews + 1 : 0;
        if (coveredOnset && !suspects.isEmpty()) {
            long ofSuspects = suspects.stream().mapToLong(Suspect::start).min().orElseThrow();
            onset = widespread ? Math.min(ofSuspects, onset) : ofSuspects;
        }
        long wait = Math.max(1, (long) ((REVIEW_GROWTH - 1) * (frame - onset + 1)));
        nextReview = frame + (widespread ? Math.min(wait, LONGEST_WIDESPREAD_WAIT) : wait);
        if (!widespread && !suspects.isEmpty()) {
            if (!gridWideOnly) {
                unexplained.close();
            }
        } else if (!unexplained.isOpen()) {
            unexplained.alarm(frame, frame, List.of());
        }
    }

    void noteOutcome(boolean membersChanged) {
        steadyReviews = membersChanged ? 0 : steadyReviews + 1;
    }

    /** Returns whether it has named its meters, each beyond doubt, and later reviews have agreed. */
    boolean isSettled() {
        return steadyReviews >= 2
                && !widespread
                && !suspects.isEmpty()
                && suspects.stream().allMatch(suspect -> suspect.rivals().isEmpty());
    }

    /** Closes the cohort to review and to new members. */
    void seal() {
        nextReview = Long.MAX_VALUE;
    }

    boolean isSealed() {
        return nextReview == Long.MAX_VALUE;
    }

    boolean isDue(long frame) {
        return frame >= nextReview;
    }

    /** Returns whether it is new and has nobody yet, or some suspect was still attacked in the frame before this one. */
    boolean isActive(long frame) {
        return (suspects.isEmpty() && age(frame) < AlarmEpisode.USUAL_QUIET)
                || suspects.stream().anyMatch(suspect -> suspect.lastAttacked() >= frame - 1);
    }

    /** Ends a frame, and returns whether the cohort is over. */
    boolean isOverAfter(long frame) {
        unexplained.quiet(frame, AlarmEpisode.USUAL_QUIET);
        return suspects.isEmpty() && !unexplained.isOpen();
    }

    Cohort archive(Archive archive) {
        archive.keepAll(suspects, () -> new Suspect(0, 0), suspect -> suspect.archive(archive));
        unexplained.archive(archive);
        onset = archive.keep(onset);
        opened = archive.keep(opened);
        steadyReviews = archive.keep(steadyReviews);
        gridWideOnly = archive.keep(gridWideOnly);
        onsetCertain = archive.keep(onsetCertain);
        nextReview = archive.keep(nextReview);
        widespreadReviews = archive.keep(widespreadReviews);
        widespread = archive.keep(widespread);
        return this;
    }
}
