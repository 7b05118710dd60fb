package org.gridvigil.simulation.internal;

import org.gridvigil.detect.Setup;
import org.gridvigil.simulation.FieldEffect;
import org.jspecify.annotations.Nullable;

/**
 * The errors that come from reading each device at its own time. A smooth change is interpolated between two scans. A
 * switching happens at one instant between them, and a device that was read before it still sees the old network.
 */
final class ScanSkew {
    private final Draws instants;

    /** The share of a scan by which each meter is read early. */
    private final double[] lags;

    private final double[] errors;
    private double @Nullable [] previous;

    ScanSkew(Setup setup, Draws plant, Draws run) {
        instants = run.of(FieldEffect.SCAN_SKEW);
        Draws own = plant.of(FieldEffect.SCAN_SKEW);
        // Only a phasor meter gives an angle, and it is read by the clock.
        lags = setup.meters().stream()
                .mapToDouble(meter -> meter.quantity().isAngle()
                        ? 0
                        : own.of(meter.device(setup.grid())).uniform())
                .toArray();
        errors = new double[lags.length];
    }

    /** Takes the exact readings of the next scan: as they would be had nothing switched since the last, and as they are. */
    void advance(long scan, double[] unswitched, double[] now) {
        double sinceSwitching = instants.at(scan).uniform();
        for (int meter = 0; previous != null && meter < lags.length; meter++) {
            // error = −lag · (smooth change) − (the jump, if it came after the reading)
            errors[meter] = -lags[meter] * (unswitched[meter] - previous[meter])
                    - (lags[meter] > sinceSwitching ? now[meter] - unswitched[meter] : 0);
        }
        previous = now;
    }

    double error(int meter) {
        return errors[meter];
    }
}
