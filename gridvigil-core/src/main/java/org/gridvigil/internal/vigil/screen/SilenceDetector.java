package org.gridvigil.internal.vigil.screen;

import static org.gridvigil.internal.vigil.screen.ScreenTuning.MIN_SILENT_STEPS;
import static org.gridvigil.internal.vigil.screen.ScreenTuning.SILENT_GAP_FACTOR;
import static org.gridvigil.internal.vigil.screen.ScreenTuning.TOLERATED_DROPOUT_SHARE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.model.Layout;

/** Finds meters that have had no reading for longer than random losses or their own scan rate explain. */
final class SilenceDetector {
    /** A gap stops growing here, so that a multiple of it cannot overflow. */
    private static final int MAX_GAP = Integer.MAX_VALUE / (2 * SILENT_GAP_FACTOR);

    private final boolean[] modelled;
    private final int minSteps;

    /** The steps since each meter's last reading. */
    private final int[] gaps;

    private final int[] lastGaps;

    /** The shorter of a meter's last two gaps, so that one outage does not pass for its scan rate. */
    private final int[] usualGaps;

    private final BitSet silent = new BitSet();
    private final List<Silence.SilentMeter> newlySilent = new ArrayList<>();
    private final Silence result;

    SilenceDetector(Setup setup, double period, double share) {
        int meters = Equations.metersAmong(setup.meters());
        modelled = new boolean[meters];
        for (int meter = 0; meter < meters; meter++) {
            modelled[meter] = Layout.isModelled(setup, meter);
        }
        // With losses of probability p, some meter misses n steps K·pⁿ times a step, and that must be share / period.
        int byChance = (int) Math.ceil(Math.log(period * meters / share) / -Math.log(TOLERATED_DROPOUT_SHARE));
        minSteps = Math.max(MIN_SILENT_STEPS, byChance);
        gaps = new int[meters];
        lastGaps = new int[meters];
        usualGaps = new int[meters];
        result = new Silence(Collections.unmodifiableList(newlySilent), silent, minSteps);
    }

    Silence update(Interval interval, long step) {
        newlySilent.clear();
        for (int meter = 0; meter < gaps.length; meter++) {
            if (interval.hasReading(meter)) {
                endGap(meter);
            } else if (silent.get(meter)) {
                gaps[meter] = Math.min(MAX_GAP, gaps[meter] + 1);
            } else if (modelled[meter] && ++gaps[meter] >= Math.max(minSteps, SILENT_GAP_FACTOR * usualGaps[meter])) {
                silent.set(meter);
                newlySilent.add(new Silence.SilentMeter(meter, step - gaps[meter] + 1));
            }
        }
        return result;
    }

    private void endGap(int meter) {
        if (gaps[meter] > 0 || lastGaps[meter] > 0) {
            usualGaps[meter] = Math.min(gaps[meter], lastGaps[meter]);
            lastGaps[meter] = gaps[meter];
            gaps[meter] = 0;
            silent.clear(meter);
        }
    }

    void archive(Archive archive) {
        archive.section("silence", 1, version -> {
            Stream.of(gaps, lastGaps, usualGaps).forEach(archive::keep);
            archive.keep(silent);
        });
    }
}
