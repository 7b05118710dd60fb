package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.EARLY_ONSET_DIVISOR;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_WARM_UP_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_WIDESPREAD_WAIT;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_STEADY_REVIEWS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_WIDESPREAD_REVIEWS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.REVIEW_GROWTH;
import static org.gridvigil.internal.vigil.track.TrackingTuning.SAME_ONSET_FRAMES;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.stats.AlarmEpisode;
import org.gridvigil.internal.vigil.detection.Alarm;
import org.gridvigil.internal.vigil.identify.BadDataIdentifier;
import org.gridvigil.internal.vigil.identify.OwnReadings;
import org.gridvigil.internal.vigil.identify.TopologyErrorIdentifier;

/**
 * The suspects that share an onset. They are identified together, and reviewed each time the evidence has grown by half,
 * because the first few frames may point at a neighbour. A set may be empty while no meter stands out.
 */
final class SuspectSet {
    private static final long NEVER = Long.MAX_VALUE;

    private final List<Suspect> suspects = new ArrayList<>();

    /** The alarms that its suspects do not account for. They hold the set open. */
    private final AlarmEpisode unexplained = new AlarmEpisode();

    private long onset;

    /** The frame of its first alarm. */
    private long opened;

    private long nextReview;
    private int alarms;

    /** Whether the user has been told of it. A new set is held back while something ordinary may explain it. */
    private boolean reported;

    /** The meters whose own readings jumped at its onset. They are kept, because the readings are not. */
    private final Set<Integer> jumped = new TreeSet<>();

    /** The meters that the user has been told of. */
    private final BitSet accused = new BitSet();

    /** The meters that are left out of the fit for an error of the model beside them. They are not accused. */
    private final BitSet excused = new BitSet();

    private int widespreadReviews;
    private int steadyReviews;

    /** Whether the last review found all meters noisier than stated. */
    private boolean widespread;

    private boolean onsetCertain;

    /** Whether its last alarm pointed at no meter, so that the named ones are unlikely to be all. */
    private boolean gridWideOnly;

    SuspectSet(long onset, long opened) {
        this.onset = onset;
        this.opened = opened;
    }

    List<Suspect> suspects() {
        return Collections.unmodifiableList(suspects);
    }

    void add(Suspect suspect) {
        suspects.add(suspect);
    }

    void removeIf(Predicate<Suspect> condition) {
        suspects.removeIf(condition);
    }

    long onset() {
        return onset;
    }

    long opened() {
        return opened;
    }

    int alarms() {
        return alarms;
    }

    boolean isReported() {
        return reported;
    }

    void report() {
        reported = true;
    }

    /** Returns what the meters' own readings did at its onset, given what is still known of that. */
    OwnReadings remember(OwnReadings known) {
        jumped.addAll(known.jumped());
        return new OwnReadings(Set.copyOf(jumped), known.changes());
    }

    void accuse(Suspect suspect) {
        accused.set(suspect.meter());
    }

    void excuse(Suspect suspect) {
        excused.set(suspect.meter());
    }

    boolean isAccused(Suspect suspect) {
        return accused.get(suspect.meter());
    }

    boolean isExcused(Suspect suspect) {
        return excused.get(suspect.meter());
    }

    /** Returns whether a suspect is still held back, and neither accused nor excused. */
    boolean isUndecided(Suspect suspect) {
        return !isAccused(suspect) && !isExcused(suspect);
    }

    /** Takes a suspect out for good. If it comes back, it is judged anew. */
    void release(Suspect suspect) {
        suspects.remove(suspect);
        accused.clear(suspect.meter());
        excused.clear(suspect.meter());
    }

    /** Returns whether it began with a jump, so that there is no need to look for an earlier start. */
    boolean isOnsetCertain() {
        return onsetCertain;
    }

    boolean isWidespread() {
        return widespread;
    }

    boolean isPlainlyWidespread() {
        return widespreadReviews >= MIN_WIDESPREAD_REVIEWS;
    }

    /** Returns whether it seems to have been there from the first frame. */
    boolean beganWithTheData() {
        return !isSealed()
                && onset <= Math.max(SAME_ONSET_FRAMES, Math.min(opened, MAX_WARM_UP_FRAMES) / EARLY_ONSET_DIVISOR);
    }

    /** Returns whether it is so new that a switched branch may still turn out to be its cause. */
    boolean isRecent(long frame) {
        return !isSealed()
                && (frame - opened < TopologyErrorIdentifier.FRAMES
                        || (!reported
                                && (suspects.isEmpty() || suspects.stream().anyMatch(this::isUndecided))));
    }

    private boolean isYoung(long frame) {
        return frame - opened < AlarmEpisode.USUAL_QUIET;
    }

    /** Returns whether a new alarm is more of the same trouble. {@code oldestFrame} is the first that a review can see. */
    boolean absorbs(Alarm alarm, long oldestFrame) {
        boolean sameTrouble = alarm.onset() <= onset + SAME_ONSET_FRAMES || (suspects.isEmpty() && alarm.gridWide());
        return suspects.size() < BadDataIdentifier.MAX_METERS
                && (widespread || (sameTrouble && onset >= oldestFrame && !isSealed()));
    }

    void noteAlarm(long frame, Alarm alarm) {
        alarms = Math.min(alarms, Integer.MAX_VALUE - 1) + 1;
        gridWideOnly = !alarm.pointsAtMeter();
        if (alarm.onsetCertain() && frame == opened) {
            onset = frame;
            onsetCertain = true;
        }
        unexplained.alarm(frame, Math.min(frame, onset), List.of());
    }

    /**
     * Notes a review. If that names meters and leaves nothing unexplained, only those meters keep the set open.
     *
     * @param coveredOnset whether the review could look back as far as the onset
     */
    void reviewed(long frame, boolean isWidespread, boolean coveredOnset) {
        widespread = isWidespread;
        widespreadReviews = widespread ? widespreadReviews + 1 : 0;
        if (coveredOnset && !suspects.isEmpty()) {
            long ofSuspects = suspects.stream().mapToLong(Suspect::start).min().orElseThrow();
            onset = widespread ? Math.min(ofSuspects, onset) : ofSuspects;
        }
        long wait = Math.max(1, (long) (REVIEW_GROWTH * (frame - onset + 1)));
        nextReview = frame + (widespread ? Math.min(wait, MAX_WIDESPREAD_WAIT) : wait);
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

    /** Returns whether it has named its meters, none with an alternative, and later reviews have agreed. */
    boolean isSettled() {
        return steadyReviews >= MIN_STEADY_REVIEWS
                && !widespread
                && !suspects.isEmpty()
                && suspects.stream().allMatch(suspect -> suspect.alternatives().isEmpty());
    }

    /** Returns whether the fit may still use attacked meters: unnamed ones, a suspect's alternatives, or jammed ones. */
    boolean isUnsettled(long frame) {
        return widespread
                || suspects.isEmpty()
                || isYoung(frame)
                || suspects.stream()
                        .anyMatch(suspect ->
                                !suspect.alternatives().isEmpty() || !(suspect.isBiased() || suspect.isFrozen()));
    }

    /** Returns whether its trouble scatters readings within frames, or is too little known to rule that out. */
    boolean mayCauseScatter() {
        return widespread || suspects.isEmpty() || suspects.stream().anyMatch(Suspect::scattersWithinFrames);
    }

    /** Closes the set to reviews and to alarms. Meters that the screen rejected need neither. */
    void seal() {
        nextReview = NEVER;
    }

    boolean isSealed() {
        return nextReview == NEVER;
    }

    boolean isDue(long frame) {
        return frame >= nextReview;
    }

    /** Returns whether it is new and has nobody yet, or some suspect was still attacked in the frame before this one. */
    boolean isActive(long frame) {
        return (suspects.isEmpty() && isYoung(frame))
                || suspects.stream().anyMatch(suspect -> suspect.lastAttacked() >= frame - 1);
    }

    /** Ends a frame, and returns whether the set is over. */
    boolean endFrame(long frame) {
        unexplained.quiet(frame, AlarmEpisode.USUAL_QUIET);
        return suspects.isEmpty() && !unexplained.isOpen();
    }

    SuspectSet archive(Archive archive, int version) {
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
        alarms = version >= 2 ? archive.keep(alarms) : 1;
        reported = version < 2 || archive.keep(reported);
        if (version >= 2) {
            archive.keep(accused);
            archive.keep(excused);
            archive.keepAll(jumped, () -> 0, meter -> archive.keep((int) meter));
        } else {
            suspects.forEach(this::accuse);
        }
        return this;
    }
}
