package org.gridvigil.inspection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.estimation.StructuralModel;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** Chooses meters to add, one at a time: first for unobserved buses, then for the meters that are least checked. */
final class MeterPlacement {
    /** The most buses around which new meters are considered, so that a large grid is quick to inspect. */
    private static final int MAX_WEAK_BUSES = 60;

    /** The most candidate meters. Each costs a solve for every suggestion. */
    private static final int MAX_CANDIDATES = 400;

    /**
     * A candidate observes something new if an unobservable change of state moves it by this much. Less is rounding.
     */
    private static final double MIN_NULL_SPACE_COMPONENT = 1e-4;

    /**
     * The least benefit of a meter worth suggesting. It equals lowering one smallest detectable bias by about a fifth.
     */
    private static final double MIN_BENEFIT = 0.2;

    /** The old redundancy over the new at which the smallest detectable bias falls by a tenth. It is 0.9². */
    private static final double IMPROVED_REDUNDANCY_RATIO = 0.81;

    private final List<Meter> all;
    private final int existing;
    private final Layout layout;
    private final double minRedundancy;
    private final BitSet absent = new BitSet();
    private final MeasurementModel model;

    MeterPlacement(Setup setup, Layout present, GainMatrix gain, List<Integer> unobserved, double minRedundancy) {
        this.minRedundancy = minRedundancy;
        existing = present.firstEquation();
        all = Stream.concat(setup.meters().stream(), candidates(setup, present, gain, Set.copyOf(unobserved)))
                .toList();
        layout = new Layout(setup.toBuilder(setup.grid(), all).build(), Layout.Origin.SHARED_CLOCK);
        absent.set(present.meters(), all.size());
        model = Observability.nominalModel(layout);
    }

    /** Returns the unmetered power and voltage sites at the unobserved buses and around the weakest meters. */
    private static Stream<Meter> candidates(Setup setup, Layout layout, GainMatrix gain, Set<Integer> unobserved) {
        Grid grid = setup.grid();
        List<Meter> meters = setup.meters().subList(0, layout.firstEquation());
        Map<Quantity, Double> sigmas = meters.stream()
                .collect(Collectors.groupingBy(Meter::quantity, Collectors.averagingDouble(Meter::sigma)));
        double meanSigma = meters.stream().mapToDouble(Meter::sigma).average().orElseThrow();
        Set<Site> metered = setup.meters().stream().map(Meter::site).collect(Collectors.toSet());
        Stream<Integer> weakest = IntStream.range(0, meters.size())
                .filter(layout::isModelled)
                .boxed()
                .sorted(Comparator.comparingDouble(gain::redundancy))
                .map(meter -> layout.site(meter).bus());
        List<Quantity> powers = setup.model().isLinear()
                ? List.of(Quantity.ACTIVE_POWER)
                : List.of(Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER);
        // Unobserved buses beside observed ones come first: the observed part can grow only from there.
        Stream<Integer> unobservedInOrder = unobserved.stream()
                .sorted()
                .sorted(Comparator.comparing(bus -> grid.branchesAt(bus).stream()
                        .allMatch(branch ->
                                unobserved.contains(grid.branches().get(branch).other(bus)))));
        return Stream.concat(unobservedInOrder, weakest)
                .distinct()
                .limit(MAX_WEAK_BUSES)
                .flatMap(bus -> Stream.concat(
                        Stream.of(bus),
                        grid.branchesAt(bus).stream()
                                .map(branch -> grid.branches().get(branch).other(bus))))
                .distinct()
                .flatMap(bus -> Stream.concat(
                        setup.model().isLinear() ? Stream.empty() : Stream.of(Site.atBus(Quantity.VOLTAGE, bus)),
                        powers.stream()
                                .flatMap(power -> Stream.concat(
                                                Stream.of(Site.NO_BRANCH),
                                                grid.branchesAt(bus).stream().filter(grid::isLive))
                                        .map(branch -> new Site(power, bus, branch)))))
                .filter(site -> !metered.contains(site))
                .limit(MAX_CANDIDATES)
                .map(site -> Meter.at(site, grid, sigmas.getOrDefault(site.quantity(), meanSigma)));
    }

    List<Suggestion> suggest(int count) {
        List<Suggestion> suggestions = new ArrayList<>();
        GainMatrix before = Observability.gain(model, all, absent::get);
        while (suggestions.size() < count) {
            GainMatrix gain = before;
            Map<Integer, Double> benefit =
                    Observability.unobservedBuses(model, gain).isEmpty() ? Map.of() : observabilityBenefits(gain);
            benefit = benefit.isEmpty()
                    ? absent.stream()
                            .boxed()
                            .collect(Collectors.toMap(candidate -> candidate, candidate -> benefit(gain, candidate)))
                    : benefit;
            int best = new TreeMap<>(benefit)
                    .entrySet().stream()
                            .filter(entry -> entry.getValue() >= MIN_BENEFIT)
                            .max(Comparator.comparingDouble(entry -> Math.rint(1e6 * entry.getValue())))
                            .map(Map.Entry::getKey)
                            .orElse(-1);
            if (best < 0) {
                break;
            }
            absent.clear(best);
            GainMatrix after = Observability.gain(model, all, absent::get);
            IntPredicate checked = meter -> layout.isModelled(meter) && after.redundancy(meter) >= minRedundancy;
            suggestions.add(new Suggestion(
                    all.get(best),
                    Observability.unobservedBuses(model, gain).size()
                            - Observability.unobservedBuses(model, after).size(),
                    IntStream.range(0, existing)
                            .filter(checked)
                            .filter(meter -> gain.redundancy(meter) < minRedundancy)
                            .mapToObj(all::get)
                            .toList(),
                    (int) IntStream.range(0, existing)
                            .filter(checked)
                            .filter(meter -> gain.redundancy(meter) >= minRedundancy
                                    && IMPROVED_REDUNDANCY_RATIO * after.redundancy(meter) > gain.redundancy(meter))
                            .count()));
            before = after;
        }
        return suggestions;
    }

    /**
     * Scores each candidate that observes something new. The fewer buses and states stay unobserved, the higher it
     * scores.
     */
    private Map<Integer, Double> observabilityBenefits(GainMatrix gain) {
        StructuralModel structuralModel =
                layout.kind().isLinear() ? null : new StructuralModel(layout).factorFor(model, gain);
        GainMatrix structure = structuralModel == null ? gain : structuralModel.gain();
        double[] rows = structuralModel == null ? model.jacobian() : structuralModel.jacobian();
        double[] nullVector = structure.nullSpaceVector();
        Map<Integer, Double> benefit = new HashMap<>();
        absent.stream()
                .filter(candidate ->
                        Math.abs(layout.pattern().dot(rows, candidate, nullVector)) > MIN_NULL_SPACE_COMPONENT)
                .forEach(candidate -> {
                    double[] solved = solveRow(structure, rows, candidate);
                    double[] left = nullVector.clone();
                    Vectors.addScaled(
                            left,
                            -layout.pattern().dot(rows, candidate, nullVector)
                                    / layout.pattern().dot(rows, candidate, solved),
                            solved);
                    int[] states = Observability.unobservedStates(layout, left).toArray();
                    benefit.put(
                            candidate,
                            3.0 * layout.states()
                                    - (double) Arrays.stream(states)
                                            .map(state -> state % layout.buses())
                                            .distinct()
                                            .count()
                                    - states.length);
                });
        return benefit;
    }

    private double[] solveRow(GainMatrix gain, double[] values, int row) {
        RowPattern rows = layout.pattern();
        double[] solved = new double[layout.states()];
        for (int entry = rows.start(row); entry < rows.end(row); entry++) {
            solved[rows.column(entry)] = values[entry];
        }
        gain.solve(solved);
        return solved;
    }

    // Adding meter c raises meter k's redundancy by w_k (h_k G⁻¹ h_cᵀ)² / (σ_c² + h_c G⁻¹ h_cᵀ). The smallest
    // detectable bias is proportional to 1/√redundancy. The benefit is the fall in the sum of its logarithms.
    private double benefit(GainMatrix gain, int candidate) {
        RowPattern rows = layout.pattern();
        double[] jacobian = model.jacobian();
        double[] solved = solveRow(gain, jacobian, candidate);
        double pivot = all.get(candidate).variance() + gain.fitVariance(candidate);
        double benefit = 0;
        for (int meter = 0; meter < all.size(); meter++) {
            double added = gain.weight(meter) * Math.pow(rows.dot(jacobian, meter, solved), 2) / pivot;
            benefit += added < 1e-9 || Equations.isEquation(all.get(meter))
                    ? 0
                    : Math.log1p(added / (minRedundancy + gain.redundancy(meter))) / 2;
        }
        return benefit;
    }
}
