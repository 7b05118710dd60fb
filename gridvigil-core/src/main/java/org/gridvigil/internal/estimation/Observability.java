package org.gridvigil.internal.estimation;

import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.Gain;
import org.gridvigil.meter.Meter;

/** Which buses the meters determine. */
public final class Observability {
    private Observability() {}

    /** Returns the buses that stay undetermined even when every meter reports. */
    public static List<Integer> unobservedBuses(Setup setup) {
        Layout layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        return unobservedBuses(layout, nominalGain(layout, setup.meters()));
    }

    /** Returns the gain with every meter reporting once and every reported branch closed, near the file's state. */
    public static Gain nominalGain(Layout layout, List<Meter> meters) {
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
        Gain gain = layout.newGain();
        gain.factor(
                model.jacobian(),
                meters.stream().mapToDouble(meter -> 1 / meter.variance()).toArray());
        return gain;
    }

    /** Returns the buses that a factored gain leaves undetermined. Buses with no live branch have nothing to watch. */
    public static List<Integer> unobservedBuses(Layout layout, Gain gain) {
        return gain.undeterminedStates().stream()
                .filter(state -> !layout.isPinned(state))
                .map(state -> state % layout.buses())
                .filter(bus -> layout.islands().size(layout.islands().of(bus)) > 1)
                .distinct()
                .sorted()
                .boxed()
                .toList();
    }
}
