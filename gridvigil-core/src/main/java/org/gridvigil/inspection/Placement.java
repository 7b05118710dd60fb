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
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** Chooses meters to add, one at a time: first for unobserved buses, then for the meters that are least checked. */
final class Placement {
    private static final int WEAKEST_PLACES = 60;
    private static final int MAX_CANDIDATES = 400;

    private static final double UNSEEN = 1e-4;
    private static final double MIN_WORTH = 0.2;

    private final List<Meter> all;
    private final int existing;
    private final Layout layout;
    private final double critical;
    private final BitSet absent = new BitSet();
    private final MeasurementModel model;

    Placement(Setup setup, Layout present, GainMatrix gain, List<Integer> unobserved, double critical) {
        this.critical = critical;
        existing = setup.meters().size();
        all = Stream.concat(setup.meters().stream(), candidates(setup, present, gain, Set.copyOf(unobserved)))
                .toList();
        layout = new Layout(setup.toBuilder(setup.grid(), all).build(), Layout.Origin.SHARED_CLOCK);
        absent.set(existing, all.size());
        model = Observability.nominalModel(layout);
    }

    /** Returns the unmetered power and voltage sites at the unobserved buses and around the weakest meters. */
    private static Stream<Meter> candidates(Setup setup, Layout layout, GainMatrix gain, Set<Integer> unobserved) {
        Grid grid = setup.grid();
        Map<Quantity, Double> sigmas = setup.meters().stream()
                .collect(Collectors.groupingBy(Meter::quantity, Collectors.averagingDouble(Meter::sigma)));
        double usualSigma =
                setup.meters().stream().mapToDouble(Meter::sigma).average().orElseThrow();
        Set<Site> metered = setup.meters().stream().map(Meter::site).collect(Collectors.toSet());
        Stream<Integer> weakest = IntStream.range(0, layout.meters())
                .filter(layout::isModelled)
                .boxed()
                .sorted(Comparator.comparingDouble(gain::redundancy))
                .map(meter -> layout.site(meter).bus());
        List<Quantity> powers = setup.model().isLinear()
                ? List.of(Quantity.ACTIVE_POWER)
                : List.of(Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER);
        // Unobserved buses beside observed ones come first: the observed part can grow only from there.
        Stream<Integer> unseen = unobserved.stream()
                .sorted()
                .sorted(Comparator.comparing(bus -> grid.branchesAt(bus).stream()
                        .allMatch(branch ->
                                unobserved.contains(grid.branches().get(branch).other(bus)))));
        return Stream.concat(unseen, weakest)
                .distinct()
                .limit(WEAKEST_PLACES)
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
                .map(site -> Meter.at(site, grid, sigmas.getOrDefault(site.quantity(), usualSigma)));
    }

    List<Suggestion> suggest(int count) {
        List<Suggestion> suggestions = new ArrayList<>();
        GainMatrix before = Observability.gain(model, all, absent::get);
        while (suggestions.size() < count) {
            GainMatrix gain = before;
            Map<Integer, Double> worth =
                    Observability.unobservedBuses(model, gain).isEmpty() ? Map.of() : worthOfObserving(gain);
            worth = worth.isEmpty()
                    ? absent.stream()
                            .boxed()
                            .collect(Collectors.toMap(candidate -> candidate, candidate -> worth(gain, candidate)))
                    : worth;
            int best = new TreeMap<>(worth)
                    .entrySet().stream()
                            .filter(entry -> entry.getValue() >= MIN_WORTH)
                            .max(Comparator.comparingDouble(entry -> Math.rint(1e6 * entry.getValue())))
                            .map(Map.Entry::getKey)
                            .orElse(-1);
            if (best < 0) {
                break;
            }
            absent.clear(best);
            GainMatrix after = Observability.gain(model, all, absent::get);
            IntPredicate checked = meter -> layout.isModelled(meter) && after.redundancy(meter) >= critical;
            suggestions.add(new Suggestion(
                    all.get(best),
                    Observability.unobservedBuses(model, gain).size()
                            - Observability.unobservedBuses(model, after).size(),
                    IntStream.range(0, existing)
                            .filter(checked)
                            .filter(meter -> gain.redundancy(meter) < critical)
                            .mapToObj(all::get)
                            .toList(),
                    (int) IntStream.range(0, existing)
                            .filter(checked)
                            .filter(meter -> gain.redundancy(meter) >= critical
                                    && 0.81 * after.redundancy(meter) > gain.redundancy(meter))
                            .count()));
            before = after;
        }
        return suggestions;
    }

    /** Values each candidate that sees something new by the buses, and then the states, that stay unobserved with it. */
    private Map<Integer, Double> worthOfObserving(GainMatrix gain) {
        StructuralModel skeleton = layout.kind().isLinear() ? null : new StructuralModel(layout).wire(model, gain);
        GainMatrix structure = skeleton == null ? gain : skeleton.gain();
        double[] rows = skeleton == null ? model.jacobian() : skeleton.jacobian();
        double[] unseen = structure.unseenChange();
        Map<Integer, Double> worth = new HashMap<>();
        absent.stream()
                .filter(candidate -> Math.abs(layout.pattern().dot(rows, candidate, unseen)) > UNSEEN)
                .forEach(candidate -> {
                    double[] solved = solveRow(structure, rows, candidate);
                    double[] left = unseen.clone();
                    Vectors.addScaled(
                            left,
                            -layout.pattern().dot(rows, candidate, unseen)
                                    / layout.pattern().dot(rows, candidate, solved),
                            solved);
                    int[] states = Observability.unobservedStates(layout, left).toArray();
                    worth.put(
                            candidate,
                            3.0 * layout.states()
                                    - (double) Arrays.stream(states)
                                            .map(state -> state % layout.buses())
                                            .distinct()
                                            .count()
                                    - states.length);
                });
        return worth;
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

    // Adding meter c raises meter k's redundancy by w_k (h_k G⁻¹ h_cᵀ)² / (σ_c² + h_c G⁻¹ h_cᵀ). The worth is the fall
    // in
    // the summed logarithms of the smallest revealed biases, which go as one over its root.
    private double worth(GainMatrix gain, int candidate) {
        RowPattern rows = layout.pattern();
        double[] jacobian = model.jacobian();
        double[] solved = solveRow(gain, jacobian, candidate);
        double pivot = all.get(candidate).variance() + gain.fitVariance(candidate);
        double worth = 0;
        for (int meter = 0; meter < all.size(); meter++) {
            double added = gain.weight(meter) * Math.pow(rows.dot(jacobian, meter, solved), 2) / pivot;
            worth += added < 1e-9 ? 0 : Math.log1p(added / (critical + gain.redundancy(meter))) / 2;
        }
        return worth;
    }
}
