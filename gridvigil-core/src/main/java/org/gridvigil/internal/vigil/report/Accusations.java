package org.gridvigil.internal.vigil.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gridvigil.detect.Accusation;
import org.gridvigil.internal.vigil.identify.Alternative;
import org.gridvigil.internal.vigil.track.MeterError;
import org.gridvigil.meter.Meter;

/** Turns meters' errors into accusations, in each meter's own unit. */
final class Accusations {
    private final List<Meter> stated;
    private final List<Meter> corrected;

    /** Takes the meters as the user stated them, and the same meters with the noise that they really have. */
    Accusations(List<Meter> stated, List<Meter> corrected) {
        this.stated = stated;
        this.corrected = corrected;
    }

    /** Returns the accusations in the order of the set-up. A meter and its alternatives share the number of a group. */
    List<Accusation> of(List<MeterError> errors) {
        Map<Integer, Accusation> accusations = new TreeMap<>();
        int groups = 0;
        for (MeterError error : errors) {
            int group = error.alternatives().isEmpty() ? 0 : ++groups;
            accusations.put(error.meter(), accuse(error, new Alternative(error.meter(), 1), group));
            for (Alternative alternative : error.alternatives()) {
                accusations.putIfAbsent(alternative.meter(), accuse(error, alternative, group));
            }
        }
        return List.copyOf(accusations.values());
    }

    Accusation ofSilent(int meter) {
        return Accusation.builder(stated.get(meter), Accusation.Type.SILENT).build();
    }

    /** Returns what would be done to {@code accused} if that meter were the cause of the error. */
    private Accusation accuse(MeterError error, Alternative accused, int group) {
        Meter meter = stated.get(accused.meter());
        double bias = error.mean() * accused.sizeRatio();
        double variance = (error.addedVariance()
                        + error.addedScatter() * corrected.get(error.meter()).variance())
                * (accused.sizeRatio() * accused.sizeRatio());
        return switch (error.kind()) {
            case FROZEN -> {
                // The screen sees a frozen value on the meter itself, so no other meter can stand in for it.
                Meter frozen = stated.get(error.meter());
                yield Accusation.builder(frozen, Accusation.Type.FROZEN)
                        .bias(error.mean() * frozen.base())
                        .build();
            }
            case CHANGING_BIAS ->
                Accusation.builder(meter, Accusation.Type.FDI)
                        .bias(bias * meter.base())
                        .variance(variance * meter.base() * meter.base())
                        .group(group)
                        .build();
            case BIAS -> Accusation.ofPerUnit(meter, bias, variance, group);
            case NOISE -> Accusation.ofPerUnit(meter, 0, variance, group);
        };
    }
}
