package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.DATA_LOSS_QUIET_STEPS;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.vigil.screen.Silence;

/** The open data losses: one for each group of meters that fell silent together. It counts steps, not frames. */
final class DataLossTracker {
    private final IncidentKeys keys;
    private final Function<IntPredicate, List<String>> unobservedBuses;
    private final List<Loss> losses = new ArrayList<>();

    private static final class Loss {
        private final BitSet meters = new BitSet();
        private final List<String> buses = new ArrayList<>();
        private long key;
        private long since;
        private long lastSilent;
    }

    /** {@code unobservedBuses} gives the ids of the buses that are unobserved without some meters. */
    DataLossTracker(IncidentKeys keys, Function<IntPredicate, List<String>> unobservedBuses) {
        this.keys = keys;
        this.unobservedBuses = unobservedBuses;
    }

    void update(Silence silence, long step) {
        if (!silence.newlySilent().isEmpty()) {
            Set<Loss> grown = new LinkedHashSet<>();
            silence.newlySilent().forEach(meter -> grown.add(add(meter, silence.minSteps())));
            findUnobserved(grown, silence.silent());
        }
        if (!losses.isEmpty()) {
            losses.forEach(loss -> loss.lastSilent = loss.meters.intersects(silence.silent()) ? step : loss.lastSilent);
            losses.removeIf(loss -> step - loss.lastSilent >= DATA_LOSS_QUIET_STEPS);
        }
    }

    /** Adds a meter to the loss that has it already or began at about the same step, or else to a new one. */
    private Loss add(Silence.SilentMeter silent, int sameStartSteps) {
        Loss loss = losses.stream()
                .filter(open ->
                        open.meters.get(silent.meter()) || Math.abs(open.since - silent.since()) < sameStartSteps)
                .findFirst()
                .orElseGet(() -> open(silent.since()));
        loss.meters.set(silent.meter());
        return loss;
    }

    private Loss open(long since) {
        Loss loss = new Loss();
        loss.key = keys.next();
        loss.since = since;
        losses.add(loss);
        return loss;
    }

    /** Gives each loss the buses that are unobserved now, and would be observed if its own meters came back. */
    private void findUnobserved(Set<Loss> grown, BitSet silent) {
        List<String> now = unobservedBuses.apply(silent::get);
        for (Loss loss : grown) {
            Set<String> anyway = now.isEmpty()
                    ? Set.of()
                    : Set.copyOf(unobservedBuses.apply(meter -> silent.get(meter) && !loss.meters.get(meter)));
            loss.buses.clear();
            now.stream().filter(bus -> !anyway.contains(bus)).forEach(loss.buses::add);
        }
    }

    boolean isQuiet() {
        return losses.isEmpty();
    }

    List<TrackedFindings.DataLoss> findings() {
        return losses.stream()
                .map(loss -> new TrackedFindings.DataLoss(
                        loss.key, loss.since, loss.meters.stream().boxed().toList(), List.copyOf(loss.buses)))
                .toList();
    }

    void archive(Archive archive) {
        archive.section(
                "data-loss",
                1,
                version -> archive.keepAll(losses, Loss::new, loss -> {
                    archive.keep(loss.meters);
                    archive.keepAll(loss.buses, () -> "", archive::keep);
                    loss.key = archive.keep(loss.key);
                    loss.since = archive.keep(loss.since);
                    loss.lastSilent = archive.keep(loss.lastSilent);
                    return loss;
                }));
    }
}
