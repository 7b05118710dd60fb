package org.gridvigil.inspection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.estimation.AmpereMeters;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.estimation.DeadbandLearner;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.estimation.ZeroInjections;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.vigil.detection.DetectableBias;
import org.jspecify.annotations.Nullable;

/** What a set-up's meters can and cannot protect when all of them report, near the grid file's operating point. */
public final class Coverage {
    /** A connected part of the grid, by the positions of its buses. */
    public record Island(int reference, List<Integer> buses) {}

    private final Setup setup;
    private final Layout layout;
    private final MeasurementModel model;
    private final GainMatrix gain;
    private final double minRedundancy;
    private final DeadbandLearner deadbands;
    private final boolean singleRows;
    private final Set<String> leftOut;
    private @Nullable PromisedBiases promises;

    /** Analyses a set-up's meters near its grid's operating point. */
    public Coverage(Setup stated) {
        this(stated, List.of());
    }

    /** Does the same, with the deadbands that some rows of readings show. They are per unit, in the order of the meters. */
    public Coverage(Setup stated, List<double[]> rows) {
        CorrectedSetup correction = new CorrectedSetup(stated, ZeroInjections.of(stated));
        Setup corrected = correction.setup();
        deadbands = new DeadbandLearner(corrected);
        // Frames of several rows are taken to have white noise.
        singleRows = FrameReader.rowsPerFrame(corrected) == 1;
        for (double[] row : rows) {
            double[] withEquations = Arrays.copyOf(row, corrected.meters().size());
            correction.apply(withEquations);
            deadbands.add(withEquations);
        }
        leftOut =
                stated.baseline().map(baseline -> baseline.routine().leftOut()).orElse(Set.of());
        layout = new Layout(corrected, Layout.Origin.SHARED_CLOCK);
        model = Observability.nominalModel(layout);
        setup = corrected.toBuilder(corrected.grid(), AmpereMeters.withFitNoise(model, corrected.meters()))
                .build();
        gain = Observability.gain(model, setup.meters(), this::isLeftOut);
        minRedundancy = DetectableBias.minRedundancy(setup.model());
    }

    private boolean isLeftOut(int meter) {
        return leftOut.contains(setup.meters().get(meter).id());
    }

    /** Returns the deadband that {@code vigil} allows a meter, per unit; or 0. */
    public double deadband(int meter) {
        return singleRows ? deadbands.band(meter) : 0;
    }

    /** Returns the islands, the largest first. */
    public List<Island> islands() {
        Islands islands = layout.islands();
        return IntStream.range(0, layout.buses())
                .boxed()
                .collect(Collectors.groupingBy(islands::referenceOf, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(entry -> new Island(entry.getKey(), List.copyOf(entry.getValue())))
                .sorted(Comparator.comparingInt(island -> -island.buses().size()))
                .toList();
    }

    /** Returns the positions of the buses whose state the meters do not determine. */
    public List<Integer> unobservedBuses() {
        return Observability.unobservedBuses(model, gain);
    }

    /** Returns the positions of the buses whose injection {@code vigil} takes to be zero. */
    public List<Integer> zeroInjections() {
        return IntStream.range(layout.firstEquation(), layout.meters())
                .mapToObj(equation -> layout.site(equation).bus())
                .distinct()
                .toList();
    }

    /** Returns the share of a meter's error that shows in its residual, or NaN if the model does not test it. */
    public double redundancy(int meter) {
        return layout.isModelled(meter) && !isLeftOut(meter) ? gain.redundancy(meter) : Double.NaN;
    }

    /** Returns the meters that no other checks. A bias on one moves the state and leaves no residual. */
    public List<Integer> criticalMeters() {
        return IntStream.range(0, layout.firstEquation())
                .filter(meter -> redundancy(meter) < minRedundancy)
                .boxed()
                .toList();
    }

    /** Returns the critical sets: meters that check only each other. An attack on one is detected, but not located. */
    public List<List<Integer>> groups() {
        return CriticalSets.groups(
                gain, layout.meters(), meter -> !layout.isEquation(meter) && redundancy(meter) >= minRedundancy);
    }

    /**
     * Returns for each meter the smallest steady bias, per unit, that {@code vigil} detects within {@code delay} steps
     * about half of the time. It is infinite for a critical meter, and NaN where nothing is promised: for a meter that is not tested,
     * that is one of the {@link #controlLookalikes}, or whose alarms are held back for longer than the delay.
     */
    public double[] smallestBiases(int delay) {
        return IntStream.range(0, layout.firstEquation())
                .mapToDouble(meter -> redundancy(meter) < minRedundancy
                        ? Double.POSITIVE_INFINITY
                        : Double.isNaN(redundancy(meter))
                                ? Double.NaN
                                : promises().smallest(meter, delay))
                .toArray();
    }

    /** Returns the meters on which a bias can pass for a routine move of a control, and so give only a notice. */
    public Map<Integer, Control> controlLookalikes() {
        Map<Integer, Control> tested = new TreeMap<>(promises().lookalikes());
        tested.keySet().removeIf(meter -> !(redundancy(meter) >= minRedundancy));
        return tested;
    }

    private PromisedBiases promises() {
        if (promises == null) {
            promises = new PromisedBiases(setup, model, this::deadband, this::isLeftOut);
        }
        return promises;
    }

    /** Returns up to {@code count} meters whose addition would help most, the best first. */
    public List<Suggestion> suggestions(int count) {
        return count == 0
                ? List.of()
                : new MeterPlacement(setup, layout, gain, unobservedBuses(), minRedundancy).suggest(count);
    }
}
