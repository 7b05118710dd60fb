package org.gridvigil.internal.vigil.residual;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Meter;

/** What the residual stage allows each meter on a steady grid, found without watching one. */
public final class SettledAllowances {
    private final MeterTolerances tolerances;
    private final Allowances allowances;
    private final List<Meter> meters;
    private final List<Meter> widened;

    /** Takes the set-up with its baseline's corrections, and each meter's deadband and usual reading. */
    public SettledAllowances(Setup setup, IntToDoubleFunction deadbands, double[] readings) {
        meters = setup.meters();
        tolerances = new MeterTolerances(setup);
        allowances = new Allowances(setup, tolerances);
        double[] added = allowances.settleOn(deadbands, readings);
        widened = IntStream.range(0, meters.size())
                .mapToObj(row -> row >= added.length || added[row] == 0
                        ? meters.get(row)
                        : meters.get(row).withSigma(Math.sqrt(meters.get(row).variance() + added[row])))
                .toList();
    }

    /** Returns the tolerances, with the slack for the way in which the grid is operated. */
    public MeterTolerances tolerances() {
        return tolerances;
    }

    /** Returns the meters with the noise that the fit gives them. */
    public List<Meter> meters() {
        return widened;
    }

    /** Returns the part of a meter's slack that the test for the largest shift does without. */
    public double slackOfSmallErrors(int meter) {
        return tolerances.slackOfSmallErrors(meter);
    }

    // A baseline that first learns at the rate u leaves 1/(1 + uk) of a new bias after k frames.
    /** Returns the mean share of a new bias that the running baseline leaves in the residuals of so many frames. */
    public double shareNotLearned(int meter, double frames) {
        double learned = frames
                * allowances.baseline().addedVariance(meter)
                / widened.get(meter).variance();
        return learned == 0 ? 1 : Math.log1p(learned) / learned;
    }
}
