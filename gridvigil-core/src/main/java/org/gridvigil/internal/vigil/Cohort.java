package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.stats.Episode;

/**
 * The suspects that share an onset. They are diagnosed together, and again each time the evidence has grown by half,
 * since the first few frames may point at a neighbour.
 */
final class Cohort {
    private static final double REVIEW_GROWTH = 1.5;
    private static final int LONGEST_WIDESPREAD_WAIT = 32;

    private final List<Suspect> suspects = new ArrayList<>();
    /** Holds the cohort open while tests fire that its suspects do not account for. */
    private final Episode unexplained = new Episode();

    private long onset;
    private long nextReview;
    private boolean widespread;

    Cohort(long onset) {
        this.onset = onset;
    }

    List<Suspect> suspects() {
        return suspects;
    }

    long onset() {
        return onset;
    }

    void moveOnset(long frame) {
        onset = frame;
    }

    boolean isWidespread() {
        return widespread;
    }

    /** Returns whether a new alarm is more of the same trouble. */
    boolean absorbs(Alarm alarm) {
        return suspects.size() < Screening.MOST_PICKS
                && (alarm.onset() <= onset + 2 || widespread || (suspects.isEmpty() && alarm.gridWide()));
    }

    void noteAlarm(long frame) {
        unexplained.alarm(frame, Math.min(frame, onset), List.of());
    }

    /** Notes a diagnosis. If it names meters and leaves nothing over, they alone keep the cohort open. */
    void reviewed(long frame, boolean isWidespread) {
        widespread = isWidespread;
        long wait = Math.max(1, (long) ((REVIEW_GROWTH - 1) * (frame - onset + 1)));
        nextReview = frame + (widespread ? Math.min(wait, LONGEST_WIDESPREAD_WAIT) : wait);
        if (!widespread && !suspects.isEmpty()) {
            unexplained.close();
        } else if (!unexplained.isOpen()) {
            unexplained.alarm(frame, frame, List.of());
        }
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

    /** Returns whether some suspect was still attacked in the frame before this one. */
    boolean isActive(long frame) {
        return suspects.stream().anyMatch(suspect -> suspect.lastAttacked() >= frame - 1);
    }

    /** Ends a frame, and returns whether the cohort is over. */
    boolean isOverAfter(long frame) {
        unexplained.quiet(frame, Episode.USUAL_QUIET);
        return suspects.isEmpty() && !unexplained.isOpen();
    }

    Cohort archive(Archive archive) {
        archive.keepAll(suspects, () -> new Suspect(0, 0), suspect -> suspect.archive(archive));
        unexplained.archive(archive);
        onset = archive.keep(onset);
        nextReview = archive.keep(nextReview);
        widespread = archive.keep(widespread);
        return this;
    }
}
