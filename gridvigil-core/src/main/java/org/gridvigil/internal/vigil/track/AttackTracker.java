package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_CHEAP_REVIEW_VALUES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_OVERRUN_SUSPECTS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.OVERRUN_DIVISOR;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.vigil.detection.Alarm;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.identify.OwnReadings;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.screen.Rejection;

/** The open attack incident: the meters that are suspected now, and those that were earlier in the incident. */
final class AttackTracker {
    private final MeterTolerances tolerances;
    private final LongUnaryOperator keys;
    private final List<SuspectSet> sets = new ArrayList<>();
    private final List<Suspect> released = new ArrayList<>();
    private final Set<String> tests = new LinkedHashSet<>();

    /** Look-ups of the sets' members. */
    private final BitSet suspected = new BitSet();

    private final BitSet frozen = new BitSet();

    /** The earliest onset among the incident's sets that are over. */
    private long earlierOnset = Long.MAX_VALUE;

    /** The key of the incident, or 0 while none of its sets has been reported. */
    private long key;

    private boolean revisedInThisFrame;

    /** {@code keys} gives the key for an incident with some onset. */
    AttackTracker(MeterTolerances tolerances, LongUnaryOperator keys) {
        this.tolerances = tolerances;
        this.keys = keys;
    }

    void beginFrame() {
        revisedInThisFrame = false;
    }

    boolean isOpen() {
        return !sets.isEmpty();
    }

    boolean isReported() {
        return key != 0;
    }

    /** Returns the incident's key, and opens the incident if it has not been reported yet. */
    long key(long onset) {
        key = key == 0 ? keys.applyAsLong(onset) : key;
        return key;
    }

    void report(SuspectSet set) {
        key(set.onset());
        set.report();
        revisedInThisFrame = true;
    }

    List<String> tests() {
        return List.copyOf(tests);
    }

    List<SuspectSet> sets() {
        return Collections.unmodifiableList(sets);
    }

    Stream<Suspect> suspects() {
        return sets.stream().flatMap(set -> set.suspects().stream());
    }

    /** Suspects a meter that the screen rejected, in place of any earlier suspicion. Returns whether that is news. */
    boolean reject(Rejection rejection, long frame) {
        int meter = rejection.meter();
        boolean isFrozen = rejection.reason() == Rejection.Reason.FROZEN;
        if ((isFrozen ? frozen : suspected).get(meter)) {
            return false;
        }
        if (suspected.get(meter)) {
            sets.forEach(set -> set.removeIf(other -> other.meter() == meter));
        }
        SuspectSet set = sets.stream()
                .filter(open -> open.isSealed() && open.onset() == rejection.since())
                .findFirst()
                .orElseGet(() -> openSet(rejection.since(), frame));
        Suspect suspect = isFrozen ? Suspect.frozen(meter, rejection.since()) : new Suspect(meter, rejection.since());
        set.seal();
        report(set);
        set.add(suspect);
        set.accuse(suspect);
        tests.add(rejection.reason().test());
        index(suspect);
        revisedInThisFrame = true;
        return true;
    }

    private SuspectSet openSet(long onset, long frame) {

        SuspectSet set = new SuspectSet(onset, frame);
        sets.add(set);
        return set;
    }

    /** Returns the alarm, with the onset of an open set if it is late evidence on that set. */
    Alarm redate(Alarm alarm, FittedFrame fit) {
        return ReturningMeters.redate(alarm, sets, fit, tolerances.meters());
    }

    /** Adds an alarm, if there is one, to the set that it belongs to. Returns the sets to review in this frame. */
    List<SuspectSet> setsToReview(Optional<Alarm> alarm, long frame, long oldestFrame) {
        List<SuspectSet> due = new ArrayList<>();
        alarm.map(raised -> addAlarm(raised, frame, oldestFrame))
                .filter(set -> !set.isWidespread() || set.isDue(frame))
                .ifPresent(due::add);
        for (SuspectSet set : sets) {
            if (!due.contains(set)
                    && set.isDue(frame)
                    && set.isActive(frame)
                    && set.onset() >= oldestFrame
                    && ((frame - set.onset()) * tolerances.meters() < MAX_CHEAP_REVIEW_VALUES || !set.isSettled())) {
                due.add(set);
            }
        }
        return due;
    }

    private SuspectSet addAlarm(Alarm alarm, long frame, long oldestFrame) {
        tests.addAll(alarm.labels());
        SuspectSet latest = sets.isEmpty() ? null : sets.get(sets.size() - 1);
        SuspectSet set = latest != null && latest.absorbs(alarm, oldestFrame) ? latest : openSet(alarm.onset(), frame);
        set.noteAlarm(frame, alarm);
        return set;
    }

    /** Prepares a new search for the members of a set, with all other suspects out of the way. */
    SuspectReview review(SuspectSet set, List<Integer> staleMeters, OwnReadings own, long frame, long oldestFrame) {
        return new SuspectReview(set, suspects().toList(), staleMeters, own, frame, oldestFrame);
    }

    /**
     * Adopts the answer to a review, and returns whether the suspected meters changed.
     *
     * @param refitted whether the frame has been fitted again since this set's last review in it
     */
    boolean adopt(SuspectReview review, Hypothesis.BadMeters found, boolean refitted) {
        revisedInThisFrame = true;
        review.apply(found, refitted, !tolerances.isStrict());
        boolean changed = reindex();
        review.set().noteOutcome(changed);
        return changed;
    }

    /** Brings the look-ups in line with the sets, and returns whether the suspected meters changed. */
    private boolean reindex() {
        BitSet before = (BitSet) suspected.clone();
        suspected.clear();
        frozen.clear();
        suspects().forEach(this::index);
        return !suspected.equals(before);
    }

    private void index(Suspect suspect) {
        suspected.set(suspect.meter());
        frozen.set(suspect.meter(), suspect.isFrozen());
    }

    /** Shows each suspect the newest frame, releases those that are clean again, and closes the sets that are over. */
    void follow(FittedFrame fit, BitSet frozenNow, Feedback feedback) {
        long frame = fit.number();
        for (SuspectSet set : List.copyOf(sets)) {
            for (Suspect suspect : List.copyOf(set.suspects())) {
                int meter = suspect.meter();
                suspect.observe(frame, tolerances.widen(meter, fit.sample(frame, meter)));
                if (frozenNow.get(meter)) {
                    suspect.confirm(frame);
                }
                if (suspect.isReleased()) {
                    if (set.isAccused(suspect)) {
                        Suspect whole = withEarlierAttack(suspect);
                        released.removeIf(earlier -> earlier.meter() == meter);
                        released.add(whole);
                    }
                    set.release(suspect);
                    feedback.forgetMeter(meter);
                }
            }
            if (set.endFrame(frame)) {
                sets.remove(set);
                earlierOnset = set.isReported() ? Math.min(earlierOnset, set.onset()) : earlierOnset;
            }
        }
        // On an operated grid the history also holds the evidence of slow attacks elsewhere.
        if (sets.isEmpty() && !tolerances.isOperated()) {
            feedback.forgetBefore(frame + 1);
        }
        closeIfOver();
    }

    /** Ends the incident if no reported set is left, and then returns its key. */
    private OptionalLong closeIfOver() {
        reindex();
        if (sets.stream().anyMatch(SuspectSet::isReported)) {
            return OptionalLong.empty();
        }
        OptionalLong closed = key == 0 ? OptionalLong.empty() : OptionalLong.of(key);
        released.clear();
        if (sets.isEmpty()) {
            tests.clear();
        }
        earlierOnset = Long.MAX_VALUE;
        key = 0;
        return closed;
    }

    private Suspect withEarlierAttack(Suspect suspect) {
        return released.stream()
                .filter(earlier -> earlier.meter() == suspect.meter())
                .findFirst()
                .map(suspect::including)
                .orElse(suspect);
    }

    /** Drops the incident. */
    void clear() {
        dismiss(set -> true);
    }

    /** Returns the onset of the first set that is so new that it may yet turn out to be a switched branch. */
    OptionalLong recentOnset(long frame) {
        for (int index = 0; index < sets.size(); index++) {
            if (sets.get(index).isRecent(frame)) {
                return OptionalLong.of(sets.get(index).onset());
            }
        }
        return OptionalLong.empty();
    }

    /** Returns the suspects of the other sets. */
    List<Integer> establishedSuspects(long frame) {
        return sets.stream()
                .filter(set -> !set.isRecent(frame))
                .flatMap(set -> set.suspects().stream())
                .map(Suspect::meter)
                .toList();
    }

    /** Trusts a suspect again that was never accused. A set that had nothing else goes with it. */
    void dismiss(SuspectSet set, Suspect suspect) {
        set.release(suspect);
        dismiss(other ->
                other.equals(set) && !set.isReported() && set.suspects().isEmpty());
    }

    /** Returns the meters that are left out for an error of the model beside them. */
    Stream<Suspect> excused() {
        return sets.stream().flatMap(set -> set.suspects().stream().filter(set::isExcused));
    }

    /** Drops some sets. If that ends the incident, returns its key, so that their true cause can go on with it. */
    OptionalLong dismiss(Predicate<SuspectSet> explained) {
        sets.removeIf(explained);
        return closeIfOver();
    }

    boolean isLongWidespread(long frame) {
        return sets.stream().anyMatch(set -> set.isWidespread() && !set.isRecent(frame));
    }

    boolean isUnsettled(long frame) {
        return isOpen() && sets.stream().anyMatch(set -> set.isUnsettled(frame));
    }

    boolean mayCauseScatter() {
        return sets.stream().anyMatch(SuspectSet::mayCauseScatter);
    }

    boolean isSuspected(int meter) {
        return suspected.get(meter);
    }

    DistrustedMeters distrustedMeters() {
        BitSet dropped = new BitSet();
        List<Integer> alternatives = new ArrayList<>();
        suspects().forEach(suspect -> {
            dropped.set(suspect.meter(), suspect.isFrozen() || suspect.isBiased());
            suspect.alternatives().forEach(alternative -> alternatives.add(alternative.meter()));
        });
        int count = suspected.cardinality();
        boolean overrun =
                isWidespread() || (count >= MIN_OVERRUN_SUSPECTS && OVERRUN_DIVISOR * count > tolerances.meters());
        return new DistrustedMeters(key, dropped, alternatives, overrun, revisedInThisFrame);
    }

    private boolean isWidespread() {
        return sets.stream().anyMatch(SuspectSet::isWidespread);
    }

    Optional<TrackedFindings.Attack> finding() {
        if (!isReported()) {
            return Optional.empty();
        }
        Map<Integer, Suspect> all = new TreeMap<>();
        released.forEach(suspect -> all.put(suspect.meter(), suspect));
        sets.stream()
                .flatMap(set -> set.suspects().stream().filter(set::isAccused))
                .forEach(suspect -> all.put(suspect.meter(), withEarlierAttack(suspect)));
        long onset = sets.stream()
                .filter(SuspectSet::isReported)
                .mapToLong(SuspectSet::onset)
                .reduce(earlierOnset, Math::min);
        return Optional.of(new TrackedFindings.Attack(
                key,
                onset,
                tests(),
                all.values().stream().map(Suspect::error).toList(),
                sets.stream().anyMatch(set -> set.isReported() && set.isWidespread())));
    }

    void archive(Archive archive) {
        archive.section("attack", 2, version -> {
            archive.keepAll(sets, () -> new SuspectSet(0, 0), set -> set.archive(archive, version));
            archive.keepAll(released, () -> new Suspect(0, 0), suspect -> suspect.archive(archive));
            archive.keepAll(tests, () -> "", archive::keep);
            key = archive.keep(key);
            earlierOnset = archive.keep(earlierOnset);
            key = sets.isEmpty() ? 0 : key;
        });
        reindex();
    }
}
