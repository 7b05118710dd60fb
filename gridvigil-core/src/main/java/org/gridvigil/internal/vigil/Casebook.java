package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Finding;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.stats.AlarmEpisode;
import org.gridvigil.meter.Meter;

/** The open attack incident: who is suspected now, who was earlier, and what that means for the fit's weights. */
final class Casebook {
    private static final String WIDESPREAD =
            "Many meters are noisier than stated, and only those that stand out from the rest are named.";
    private static final String UNNAMED = "The readings disagree with the grid model, but no one meter stands out.";

    private final List<Meter> meters;
    private final double[] noise;
    private final Tolerances tolerances;
    private final LongUnaryOperator keys;
    private final BitSet knownFrozen = new BitSet();
    private final List<Cohort> cohorts = new ArrayList<>();
    private final List<Suspect> released = new ArrayList<>();
    private final Set<String> tests = new LinkedHashSet<>();
    private final BitSet suspected = new BitSet();
    /** The ids of the buses that only distrusted meters see. */
    private final List<String> carried = new ArrayList<>();

    /** The earliest onset among the incident's cohorts that are over. */
    private long earlierOnset = Long.MAX_VALUE;

    private long key;

    /**
     * Starts with no incident.
     *
     * @param corrected the meters with the noise that they really have
     * @param keys gives the key of an incident with some onset
     */
    Casebook(List<Meter> meters, List<Meter> corrected, Tolerances tolerances, LongUnaryOperator keys) {
        this.meters = meters;
        this.tolerances = tolerances;
        this.keys = keys;
        noise = corrected.stream().mapToDouble(Meter::variance).toArray();
    }

    boolean isOpen() {
        return !cohorts.isEmpty();
    }

    List<Cohort> cohorts() {
        return cohorts;
    }

    Stream<Suspect> suspects() {
        return cohorts.stream().flatMap(cohort -> cohort.suspects().stream());
    }

    boolean isSuspected(int meter) {
        return suspected.get(meter);
    }

    /** Brings the look-up of suspected meters in line with the cohorts, and returns whether it changed. */
    boolean refresh() {
        BitSet before = (BitSet) suspected.clone();
        suspected.clear();
        knownFrozen.clear();
        suspects().forEach(this::index);
        return !suspected.equals(before);
    }

    private void index(Suspect suspect) {
        suspected.set(suspect.meter());
        knownFrozen.set(suspect.meter(), suspect.isFrozen());
    }

    boolean isKnownFrozen(int meter) {
        return knownFrozen.get(meter);
    }

    Cohort open(long onset, long frame) {
        key = cohorts.isEmpty() ? keys.applyAsLong(onset) : key;
        Cohort cohort = new Cohort(onset, frame);
        cohorts.add(cohort);
        return cohort;
    }

    /** Adds a suspect that needs no diagnosis, in place of any earlier one on its meter. */
    void condemn(Suspect suspect, long frame, String test) {
        if (isSuspected(suspect.meter())) {
            cohorts.forEach(cohort -> cohort.suspects().removeIf(other -> other.meter() == suspect.meter()));
        }
        Cohort cohort = cohorts.stream()
                .filter(open -> open.isSealed() && open.onset() == suspect.start())
                .findFirst()
                .orElseGet(() -> open(suspect.start(), frame));
        cohort.seal();
        cohort.suspects().add(suspect);
        tests.add(test);
        index(suspect);
    }

    /** A fresh cohort may yet turn out to be a branch that has switched. */
    private static boolean isFresh(Cohort cohort, long frame) {
        return !cohort.isSealed() && cohort.age(frame) < TopologyWatch.FRAMES;
    }

    Optional<Alarm> freshAlarm(long frame) {
        return cohorts.stream()
                .filter(cohort -> isFresh(cohort, frame))
                .findFirst()
                .map(cohort -> new Alarm(tests(), cohort.onset(), true));
    }

    Stream<Suspect> establishedSuspects(long frame) {
        return cohorts.stream().filter(cohort -> !isFresh(cohort, frame)).flatMap(cohort -> cohort.suspects().stream());
    }

    /** Drops the fresh cohorts. If that leaves none, returns the incident's key for their true cause to go on with. */
    OptionalLong dismissFresh(long frame) {
        boolean any = cohorts.removeIf(cohort -> isFresh(cohort, frame));
        refresh();
        if (!any || isOpen()) {
            return OptionalLong.empty();
        }
        clear();
        return OptionalLong.of(key);
    }

    boolean isLongWidespread(long frame) {
        return cohorts.stream().anyMatch(cohort -> cohort.isWidespread() && !isFresh(cohort, frame));
    }

    /** Returns whether the fit may still hold attacked meters: ones not yet named, one of a group, or jammed ones. */
    boolean isUnsettled(long frame) {
        return isOpen()
                && cohorts.stream()
                        .anyMatch(cohort -> cohort.isWidespread()
                                || cohort.suspects().isEmpty()
                                || cohort.age(frame) < AlarmEpisode.USUAL_QUIET
                                || cohort.suspects().stream()
                                        .anyMatch(suspect -> !suspect.rivals().isEmpty()
                                                || !(suspect.isBiased() || suspect.isFrozen())));
    }

    /** Returns whether so many meters are attacked that the rest cannot be relied on. */
    boolean isOverrun() {
        return cohorts.stream().anyMatch(Cohort::isWidespread)
                || (suspected.cardinality() > 3 && 3 * suspected.cardinality() > noise.length);
    }

    /** Returns whether the incident is known to scatter readings, or may. */
    boolean isJammed() {
        return cohorts.stream()
                .anyMatch(cohort -> cohort.isWidespread()
                        || cohort.suspects().isEmpty()
                        || cohort.suspects().stream().anyMatch(Suspect::scattersWithinFrames));
    }

    long key() {
        return key;
    }

    void noteTests(Collection<String> fired) {
        tests.addAll(fired);
    }

    void noteCarried(List<String> buses) {
        carried.clear();
        carried.addAll(buses);
    }

    /** Lowers the suspects' weights. */
    void distrust(Frame frame, double[] weights) {
        for (Cohort cohort : cohorts) {
            for (Suspect suspect : cohort.suspects()) {
                int meter = suspect.meter();
                weights[meter] = weights[meter] == 0 ? 0 : suspect.weight(noise[meter] / frame.count(meter));
            }
        }
    }

    /** Shows each suspect the newest frame, releases those that are clean again, and closes what is over. */
    void observe(History history, GainMatrix gain, BitSet frozenNow) {
        long frame = history.newest();
        for (Cohort cohort : List.copyOf(cohorts)) {
            for (Suspect suspect : List.copyOf(cohort.suspects())) {
                suspect.observe(frame, tolerances.widen(suspect.meter(), history.sample(frame, suspect.meter(), gain)));
                if (frozenNow.get(suspect.meter())) {
                    suspect.confirm(frame);
                }
                if (suspect.isReleased()) {
                    cohort.suspects().remove(suspect);
                    history.erase(suspect.meter());
                    Suspect whole = withEarlier(suspect);
                    released.removeIf(earlier -> earlier.meter() == suspect.meter());
                    released.add(whole);
                }
            }
            if (cohort.isOverAfter(frame)) {
                cohorts.remove(cohort);
                earlierOnset = Math.min(earlierOnset, cohort.onset());
            }
        }
        refresh();
        if (cohorts.isEmpty()) {
            history.forgetBefore(frame + 1);
            clear();
        }
    }

    /** Drops the incident, for when something other than an attack turns out to explain it. */
    void clear() {
        cohorts.clear();
        released.clear();
        tests.clear();
        suspected.clear();
        knownFrozen.clear();
        carried.clear();
        earlierOnset = Long.MAX_VALUE;
    }

    private Suspect withEarlier(Suspect suspect) {
        return released.stream()
                .filter(earlier -> earlier.meter() == suspect.meter())
                .findFirst()
                .map(suspect::including)
                .orElse(suspect);
    }

    Optional<Finding> finding(LongUnaryOperator stepOf) {
        long onset = cohorts.stream().mapToLong(Cohort::onset).reduce(earlierOnset, Math::min);
        return isOpen()
                ? Optional.of(new Finding(
                        key,
                        Finding.Kind.ATTACK,
                        stepOf.applyAsLong(onset),
                        tests(),
                        accusations(),
                        List.of(),
                        carried,
                        note()))
                : Optional.empty();
    }

    List<String> tests() {
        return List.copyOf(tests);
    }

    /** Returns every meter that has been attacked during the incident, in the order of the set-up. */
    private List<Accusation> accusations() {
        Map<Integer, Suspect> all = new TreeMap<>();
        released.forEach(suspect -> all.put(suspect.meter(), suspect));
        suspects().forEach(suspect -> all.put(suspect.meter(), withEarlier(suspect)));
        Map<Integer, Accusation> accusations = new TreeMap<>();
        int groups = 0;
        for (Suspect suspect : all.values()) {
            int group = suspect.rivals().isEmpty() ? 0 : ++groups;
            accusations.put(
                    suspect.meter(),
                    suspect.accuse(meters, noise[suspect.meter()], new Rival(suspect.meter(), 1), group));
            for (Rival rival : suspect.rivals()) {
                accusations.putIfAbsent(rival.meter(), suspect.accuse(meters, noise[suspect.meter()], rival, group));
            }
        }
        return List.copyOf(accusations.values());
    }

    private String note() {
        if (cohorts.stream().anyMatch(Cohort::isWidespread)) {
            return WIDESPREAD;
        }

        return released.isEmpty() && suspected.isEmpty() ? UNNAMED : "";
    }

    void archive(Archive archive) {
        archive.keepAll(cohorts, () -> new Cohort(0, 0), cohort -> cohort.archive(archive));
        archive.keepAll(released, () -> new Suspect(0, 0), suspect -> suspect.archive(archive));
        archive.keepAll(tests, () -> "", archive::keep);
        archive.keepAll(carried, () -> "", archive::keep);
        key = archive.keep(key);
        earlierOnset = archive.keep(earlierOnset);
        refresh();
    }
}
