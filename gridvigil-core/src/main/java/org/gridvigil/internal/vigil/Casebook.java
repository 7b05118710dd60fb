package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.sparse.Gain;
import org.gridvigil.meter.Meter;

/** The open attack incident: who is suspected now, who was earlier, and what that means for the fit's weights. */
final class Casebook {
    private static final String WIDESPREAD =
            "Many meters are noisier than stated, and only those that stand out from the rest are named.";
    private static final String UNNAMED = "The readings disagree with the grid model, but no one meter stands out.";

    private final List<Meter> meters;
    private final double[] noise;
    private final List<Cohort> cohorts = new ArrayList<>();
    private final List<Suspect> released = new ArrayList<>();
    private final Set<String> tests = new LinkedHashSet<>();
    private final BitSet suspected = new BitSet();
    /** The ids of the buses that only distrusted meters see. */
    private final List<String> carried = new ArrayList<>();

    /** The earliest onset among the incident's cohorts that are over. */
    private long earlierOnset = Long.MAX_VALUE;

    Casebook(List<Meter> meters) {
        this.meters = meters;
        noise = meters.stream().mapToDouble(Meter::variance).toArray();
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
        suspects().forEach(suspect -> suspected.set(suspect.meter()));
        return !suspected.equals(before);
    }

    Cohort open(long onset) {
        Cohort cohort = new Cohort(onset);
        cohorts.add(cohort);
        return cohort;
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
    void observe(History history, Gain gain) {
        long frame = history.newest();
        for (Cohort cohort : List.copyOf(cohorts)) {
            for (Suspect suspect : List.copyOf(cohort.suspects())) {
                suspect.observe(frame, history.sample(frame, suspect.meter(), gain));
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

    /** Returns the first frame of the incident. */
    long onset() {
        return cohorts.stream().mapToLong(Cohort::onset).reduce(earlierOnset, Math::min);
    }

    List<String> tests() {
        return List.copyOf(tests);
    }

    /** Returns every meter that has been attacked during the incident, in the order of the set-up. */
    List<Accusation> accusations() {
        Map<Integer, Suspect> all = new TreeMap<>();
        released.forEach(suspect -> all.put(suspect.meter(), suspect));
        suspects().forEach(suspect -> all.put(suspect.meter(), withEarlier(suspect)));
        Map<Integer, Accusation> accusations = new TreeMap<>();
        int groups = 0;
        for (Suspect suspect : all.values()) {
            int group = suspect.rivals().isEmpty() ? 0 : ++groups;
            accusations.put(suspect.meter(), suspect.accuse(meters, new Rival(suspect.meter(), 1), group));
            for (Rival rival : suspect.rivals()) {
                accusations.putIfAbsent(rival.meter(), suspect.accuse(meters, rival, group));
            }
        }
        return List.copyOf(accusations.values());
    }

    String note() {
        if (cohorts.stream().anyMatch(Cohort::isWidespread)) {
            return WIDESPREAD;
        }
        if (!carried.isEmpty()) {
            return "No trusted meter observes " + Phrases.buses(carried)
                    + ", so the state there is carried over from earlier steps.";
        }
        return released.isEmpty() && suspected.isEmpty() ? UNNAMED : "";
    }

    void archive(Archive archive) {
        archive.keepAll(cohorts, () -> new Cohort(0), cohort -> cohort.archive(archive));
        archive.keepAll(released, () -> new Suspect(0, 0), suspect -> suspect.archive(archive));
        archive.keepAll(tests, () -> "", archive::keep);
        archive.keepAll(carried, () -> "", archive::keep);
        earlierOnset = archive.keep(earlierOnset);
        refresh();
    }
}
