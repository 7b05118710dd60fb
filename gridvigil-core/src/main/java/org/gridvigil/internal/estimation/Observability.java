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
    private static final double UNSEEN = 1e-5;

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
        if (gain.largestStateVariance(layout::isPinned) < StructuralModel.VAGUE) {
            return List.of();
        }
        GainMatrix structure = layout.kind().isLinear()
                ? gain
                : new StructuralModel(layout).wire(model, gain).gain();
        return unobservedStates(layout, structure.unseenChange())
                .filter(state -> state < layout.buses() || gain.stateVariance(state) >= StructuralModel.VAGUE)
                .map(state -> state % layout.buses())
                .distinct()
                .sorted()
                .boxed()
                .toList();
    }

    /**
     * Returns the states that an unseen change moves: in each island, all but the largest part that the meters tie
     * together, which need not hold the reference bus. Buses with no live branch have nothing to watch.
     */
    public static IntStream unobservedStates(Layout layout, double[] unseen) {
        double[] change = IntStream.range(0, unseen.length)
                .mapToDouble(state -> layout.isPinned(state) || Math.abs(unseen[state]) < UNSEEN ? 0 : unseen[state])
                .toArray();
        Islands islands = layout.islands();
        double[] ofLargestPart = new double[islands.count()];
        IntStream.range(0, layout.buses())
                .boxed()
                .collect(
                        Collectors.groupingBy(islands::of, Collectors.mapping(bus -> change[bus], Collectors.toList())))
                .forEach((island, changes) -> ofLargestPart[island] = commonest(changes));
        return IntStream.range(0, change.length)
                .filter(state ->
                        Math.abs(change[state] - (state < layout.buses() ? ofLargestPart[islands.of(state)] : 0))
                                >= UNSEEN)
                .filter(state -> islands.size(islands.of(state % layout.buses())) > 1);
    }

    /** Buses that are tied together move by the same amount. */
    private static double commonest(List<Double> changes) {
        double[] sorted =
                changes.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        double best = 0;
        int most = Collections.frequency(changes, 0.0);
        for (int first = 0, end = 0; first < sorted.length; first = end) {
            while (end < sorted.length && sorted[end] - sorted[first] < UNSEEN) {
                end++;
            }
            best = end - first > most ? sorted[first] : best;
            most = Math.max(most, end - first);
        }
        return best;
    }
}
