package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.sparse.GainMatrix;

/**
 * All the CUSUMs, under one setting h. Family i fires at h + ln(C_i / share_i), so it alarms share_i · e^(−h) times an
 * interval on clean data, and the bank at most e^(−h) times: h is the logarithm of the false-alarm period.
 */
final class TestBank {
    private static final double SUDDEN = 10;

    private final List<TestFamily> families = new ArrayList<>();
    private final double[] offsets;
    private final double[] values;
    private final double h;

    /** Sizes the tests for a grid on which every meter reports. The shares leave room for the tests outside the bank. */
    TestBank(Setup setup, Layout layout, Tolerances tolerances, double h) {
        int rowsPerFrame = FrameReader.rowsPerFrame(setup, layout);
        this.h = h;
        GainMatrix nominal = Observability.nominalGain(layout, setup.meters());
        int[] modelled =
                IntStream.range(0, layout.meters()).filter(layout::isModelled).toArray();
        double freedom =
                Arrays.stream(modelled).mapToDouble(nominal::redundancy).sum();
        int tested = (int) Arrays.stream(modelled)
                .filter(meter -> nominal.redundancy(meter) >= Evidence.leastRedundancy(setup.model()))
                .count();
        boolean hasScatter = rowsPerFrame > 1;
        families.add(MeterTests.ofBias(0.35, layout.meters(), tested));
        families.add(MeterTests.ofJamming(
                hasScatter ? 0.07 : 0.2, layout.meters(), hasScatter ? modelled.length : tested, rowsPerFrame));
        families.add(new GridTests("grid-residual", hasScatter ? 0.33 : 0.4, false, freedom));
        if (hasScatter) {
            families.add(new GridTests("grid-jamming", 0.2, true, freedom + modelled.length * (rowsPerFrame - 1.0)));
        }
        JumpTests jumps = new JumpTests(0.1, tolerances, layout.meters());
        if (!jumps.isEmpty()) {
            families.add(jumps);
        }
        // The period is a floor, and the tests overlap less as it grows. They overlap most when they share the scatter.
        double margin = hasScatter ? 1.15 : 1.4;
        double framesPerInterval = (double) setup.samples() / rowsPerFrame;
        offsets = families.stream()
                .mapToDouble(family -> Math.log(margin * framesPerInterval * family.rateConstant() / family.share()))
                .toArray();
        values = new double[offsets.length];
    }

    /** Forgets the last interval's largest values. */
    void beginInterval() {
        Arrays.fill(values, 0);
    }

    /** Keeps the next frame from being set against the last, since a gap lies between them. */
    void forgetLastFrame() {
        families.stream().filter(JumpTests.class::isInstance).forEach(TestFamily::reset);
    }

    /** Adds a frame. If any test fires, returns the alarm; the caller then re-arms. */
    Optional<Alarm> update(Evidence evidence, History history, GainMatrix gain) {
        List<String> fired = null;
        TestFamily strongest = families.get(0);
        double largest = 0;
        for (int index = 0; index < values.length; index++) {
            TestFamily family = families.get(index);
            double value = family.update(evidence, history.newest());
            values[index] = Math.max(values[index], value);
            if (value >= threshold(index)) {
                fired = fired == null ? new ArrayList<>() : fired;
                fired.add(family.name());
                strongest = value > largest ? family : strongest;
                largest = Math.max(largest, value);
            }
        }
        if (fired == null) {
            return Optional.empty();
        }
        // The frame before was below the threshold, so so large a value is this frame's own.
        long onset = largest > SUDDEN * threshold(families.indexOf(strongest))
                ? history.newest()
                : strongest.onset(history, gain);
        return Optional.of(new Alarm(fired, onset, strongest instanceof GridTests));
    }

    private double threshold(int family) {
        return Math.max(0.1, h + offsets[family]);
    }

    void reset() {
        families.forEach(TestFamily::reset);
    }

    boolean areScatterTests(List<String> names) {
        return families.stream().filter(family -> names.contains(family.name())).allMatch(TestFamily::readsScatter);
    }

    void resetScatterTests() {
        families.stream().filter(TestFamily::readsScatter).forEach(TestFamily::reset);
    }

    double score() {
        double score = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < values.length; index++) {
            score = Math.max(score, values[index] - offsets[index]);
        }
        return score;
    }

    List<Statistic> statistics() {
        return IntStream.range(0, values.length)
                .mapToObj(index -> new Statistic(families.get(index).name(), values[index], threshold(index)))
                .toList();
    }

    void archive(Archive archive) {
        families.forEach(family -> family.archive(archive));
    }
}
