package org.gridvigil.internal.estimation;

import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.meter.Meter;

/** Which buses the meters determine. */
public final class Observability {
    /** Entries of a null-space vector that differ by less than this are equal. Its nonzero entries are about 1. */
    private static final double NULL_SPACE_TOLERANCE = 1e-5;

    private Observability() {}

    /** Returns the gain with every meter reporting once and every reported branch closed, near the file's state. */
    public static GainMatrix nominalGain(Layout layout, List<Meter> meters) {
        return gain(nominalModel(layout), meters, meter -> false);
    }

    /** Returns the gain of a model as last evaluated, without some meters. */
    public static GainMatrix gain(MeasurementModel model, List<Meter> meters, IntPredicate absent) {
        GainMatrix gain = model.layout().newGain();
        gain.factor(
                model.jacobian(),
                IntStream.range(0, meters.size())
                        .mapToDouble(meter ->
                                absent.test(meter) ? 0 : 1 / meters.get(meter).variance())
                        .toArray());
        return gain;
    }

    /** Returns the model behind the nominal gain, evaluated. */
    public static MeasurementModel nominalModel(Layout layout) {
        MeasurementModel model = layout.newModel();
        for (int meter : layout.statusMeters()) {
            model.setClosed(layout.site(meter).branch(), true);
        }
        // A flat profile has no currents, and their meters would seem to see nothing.
        double[] state = layout.fileState();
        SplittableRandom random = new SplittableRandom(1);
        for (int bus = 0; bus < layout.buses(); bus++) {
            state[bus] += layout.isPinned(bus) ? 0 : random.nextDouble(1e-5);
        }
        model.evaluate(state, new double[layout.meters()]);
        return model;
    }

    /** Returns the buses that the nominal model leaves undetermined without some meters. */
    public static List<Integer> unobservedBuses(Layout layout, List<Meter> meters, IntPredicate absent) {
        MeasurementModel model = nominalModel(layout);
        return unobservedBuses(model, gain(model, meters, absent));
    }

    /** Returns the buses that a factored gain leaves undetermined. */
    public static List<Integer> unobservedBuses(MeasurementModel model, GainMatrix gain) {
        Layout layout = model.layout();
        if (gain.largestStateVariance(layout::isPinned) < StructuralModel.MAX_OBSERVED_VARIANCE) {
            return List.of();
        }
        GainMatrix structure = layout.kind().isLinear()
                ? gain
                : new StructuralModel(layout).factorFor(model, gain).gain();
        return unobservedStates(layout, structure.nullSpaceVector())
                .filter(state ->
                        state < layout.buses() || gain.stateVariance(state) >= StructuralModel.MAX_OBSERVED_VARIANCE)
                .map(state -> state % layout.buses())
                .distinct()
                .sorted()
                .boxed()
                .toList();
    }

    /**
     * Returns the unobservable states, given a vector from the null space of the Jacobian. In each electrical island,
     * the largest observable island counts as observed, even if it does not hold the reference bus. Buses with no live
     * branch are left out.
     */
    public static IntStream unobservedStates(Layout layout, double[] nullVector) {
        double[] change = IntStream.range(0, nullVector.length)
                .mapToDouble(state -> layout.isPinned(state) || Math.abs(nullVector[state]) < NULL_SPACE_TOLERANCE
                        ? 0
                        : nullVector[state])
                .toArray();
        Islands islands = layout.islands();
        double[] ofLargestPart = new double[islands.count()];
        IntStream.range(0, layout.buses())
                .boxed()
                .collect(
                        Collectors.groupingBy(islands::of, Collectors.mapping(bus -> change[bus], Collectors.toList())))
                .forEach((island, changes) -> ofLargestPart[island] = mostCommon(changes));
        return IntStream.range(0, change.length)
                .filter(state ->
                        Math.abs(change[state] - (state < layout.buses() ? ofLargestPart[islands.of(state)] : 0))
                                >= NULL_SPACE_TOLERANCE)
                .filter(state -> islands.size(islands.of(state % layout.buses())) > 1);
    }

    /**
     * Returns the most common value. The buses of one observable island have equal entries in the null-space vector.
     */
    private static double mostCommon(List<Double> changes) {
        double[] sorted =
                changes.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        double best = 0;
        int bestCount = Collections.frequency(changes, 0.0);
        for (int first = 0, end = 0; first < sorted.length; first = end) {
            while (end < sorted.length && sorted[end] - sorted[first] < NULL_SPACE_TOLERANCE) {
                end++;
            }
            best = end - first > bestCount ? sorted[first] : best;
            bestCount = Math.max(bestCount, end - first);
        }
        return best;
    }
}
