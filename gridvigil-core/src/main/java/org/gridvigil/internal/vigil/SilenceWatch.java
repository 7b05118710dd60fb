package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Meter;

/** Raises data-loss for meters that stay silent, one incident for those that fell silent together. Counts steps. */
final class SilenceWatch {
    private static final int MIN_STEPS = 10;

    /** Random dropouts up to this share stay within the false-alarm period. */
    private static final double TOLERATED_DROPOUTS = 0.1;

    private static final double SHARE = 0.01;

    /** A meter that is scanned slowly is silent after this many of its usual gaps. */
    private static final int USUAL_GAPS = 3;

    private static final int STEPS_BACK = 5;

    private final List<Meter> meters;
    private final Layout layout;
    private final Keys keys;
    private final int patience;
    private final int[] gaps;
    private final int[] lastGaps;
    private final int[] usualGaps;
    private final BitSet silent = new BitSet();
    private final List<Loss> losses = new ArrayList<>();

    private static final class Loss {
        private final BitSet meters = new BitSet();
        private final List<String> buses = new ArrayList<>();
        private long key;
        private long since;
        private long lastSilent;
    }

    SilenceWatch(List<Meter> meters, Layout layout, Keys keys, double period) {
        this.meters = meters;
        this.layout = layout;
        this.keys = keys;
        patience = Math.max(
                MIN_STEPS, (int) Math.ceil(Math.log(period * meters.size() / SHARE) / -Math.log(TOLERATED_DROPOUTS)));
        gaps = new int[meters.size()];
        lastGaps = new int[meters.size()];
        usualGaps = new int[meters.size()];
    }

    /** Takes a step, and returns whether it found a meter newly silent. */
    boolean update(Interval interval, long step) {
        Set<Loss> grown = null;
        for (int meter = 0; meter < gaps.length; meter++) {
            if (interval.hasReading(meter)) {
                hear(meter);
            } else if (layout.isModelled(meter)
                    && !silent.get(meter)
                    && ++gaps[meter] >= Math.max(patience, USUAL_GAPS * usualGaps[meter])) {
                silent.set(meter);
                grown = grown == null ? new LinkedHashSet<>() : grown;
                grown.add(join(meter, step - gaps[meter] + 1));
            } else if (silent.get(meter)) {
                gaps[meter] = Math.min(Integer.MAX_VALUE / (2 * USUAL_GAPS), gaps[meter] + 1);
            }
        }
        if (grown != null) {
            findUnobserved(grown);
        }
        if (!losses.isEmpty()) {
            losses.forEach(loss -> loss.lastSilent = loss.meters.intersects(silent) ? step : loss.lastSilent);
            losses.removeIf(loss -> step - loss.lastSilent >= STEPS_BACK);
        }
        return grown != null;
    }

    private void hear(int meter) {
        if (gaps[meter] > 0 || lastGaps[meter] > 0) {
            usualGaps[meter] = Math.min(gaps[meter], lastGaps[meter]);
            lastGaps[meter] = gaps[meter];
            gaps[meter] = 0;
            silent.clear(meter);
        }
    }

    private Loss join(int meter, long since) {
        Loss loss = losses.stream()
                .filter(open -> open.meters.get(meter) || Math.abs(open.since - since) < patience)
                .findFirst()
                .orElseGet(() -> {
                    Loss fresh = new Loss();
                    fresh.key = keys.next();
                    fresh.since = since;
                    losses.add(fresh);
                    return fresh;
                });
        loss.meters.set(meter);
        return loss;
    }

    /** Each loss is charged with the buses that would be observed but for it. */
    private void findUnobserved(Set<Loss> grown) {
        List<Integer> now = Observability.unobservedBuses(layout, meters, silent::get);
        for (Loss loss : grown) {
            Set<Integer> anyway = now.isEmpty()
                    ? Set.of()
                    : Set.copyOf(Observability.unobservedBuses(
                            layout, meters, meter -> silent.get(meter) && !loss.meters.get(meter)));
            loss.buses.clear();
            now.stream()
                    .filter(bus -> !anyway.contains(bus))
                    .forEach(
                            bus -> loss.buses.add(layout.grid().buses().get(bus).id()));
        }
    }

    Stream<Finding> findings() {
        return losses.stream()
                .map(loss -> new Finding(
                        loss.key,
                        Finding.Kind.DATA_LOSS,
                        loss.since,
                        List.of("silence"),
                        loss.meters.stream()
                                .mapToObj(meter -> new Accusation(meters.get(meter), Accusation.Type.SILENT, 0, 0, 0))
                                .toList(),
                        List.of(),
                        loss.buses,
                        ""));
    }

    /** Returns the fewest steps without a reading that count as silence. */
    int patience() {
        return patience;
    }

    boolean isQuiet() {
        return losses.isEmpty();
    }

    void archive(Archive archive) {
        Stream.of(gaps, lastGaps, usualGaps).forEach(archive::keep);
        archive.keep(silent);
        archive.keepAll(losses, Loss::new, loss -> {
            archive.keep(loss.meters);
            archive.keepAll(loss.buses, () -> "", archive::keep);
            loss.key = archive.keep(loss.key);
            loss.since = archive.keep(loss.since);
            loss.lastSilent = archive.keep(loss.lastSilent);
            return loss;
        });
    }
}
