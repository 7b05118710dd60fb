package org.gridvigil.internal.learning;

import java.util.HashMap;
import java.util.Map;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.learning.Parameter.Kind;

/** The present value of every parameter. Not thread-safe. */
final class Corrections {
    private final Map<Parameter, Double> values = new HashMap<>();

    double of(Parameter parameter) {
        return values.getOrDefault(parameter, 0.0);
    }

    double of(Kind kind, int element) {
        return of(new Parameter(kind, element));
    }

    void set(Parameter parameter, double value) {
        values.put(parameter, value);
    }

    // corrected = (1 + g) · reading − c. Unlike (reading − offset) / gain, that is linear even for a reversed meter.
    /** Returns what a meter reads for a true value of 1, but for its offset. */
    double gain(int meter) {
        return 1 / (1 + of(Kind.GAIN, meter));
    }

    /** Returns a baseline with these corrections and this noise, which it takes to be white. */
    Baseline baseline(Setup stated, NoiseLevels noise) {
        Map<String, Baseline.Habit> meters = new HashMap<>();
        for (int meter = 0; meter < stated.meters().size(); meter++) {
            meters.put(
                    stated.meters().get(meter).id(),
                    new Baseline.Habit(
                            of(Kind.OFFSET, meter) * gain(meter),
                            gain(meter),
                            noise.sigma(meter),
                            0,
                            Baseline.Residual.WHITE));
        }
        Map<String, Baseline.Correction> branches = new HashMap<>();
        for (int branch = 0; branch < stated.grid().branches().size(); branch++) {
            Baseline.Correction correction = new Baseline.Correction(
                    Math.exp(of(Kind.RESISTANCE, branch)),
                    Math.exp(of(Kind.REACTANCE, branch)),
                    Math.exp(of(Kind.CHARGING, branch)),
                    Math.exp(of(Kind.TAP, branch)));
            if (!correction.equals(Baseline.Correction.NONE)) {
                branches.put(stated.grid().branchName(branch), correction);
            }
        }
        return new Baseline(meters, branches, 0);
    }
}
