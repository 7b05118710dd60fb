package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.AcModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/** The special care that current meters need in an AC fit, since polar form is not smooth at zero current. */
final class CurrentMeters {
    /** A current is faint below this many standard deviations of its meter. */
    private static final double FAINT_SIGMAS = 5;
    /** The same limit, per unit, for an angle with no magnitude meter beside it. */
    private static final double FAINT_CURRENT = 0.05;

    private final AcModel model;
    private final int[] meters;
    /** The meter that reads each one's magnitude, or −1. */
    private final int[] sizeMeters;

    private final double[] limits;

    CurrentMeters(AcModel model, List<Meter> all) {
        this.model = model;
        meters = IntStream.range(0, all.size())
                .filter(meter -> AcModel.isCurrent(all.get(meter).quantity()))
                .toArray();
        sizeMeters = Arrays.stream(meters)
                .map(meter -> all.get(meter).quantity() == Quantity.CURRENT ? meter : model.partner(meter))
                .toArray();
        limits = Arrays.stream(sizeMeters)
                .mapToDouble(meter -> meter < 0
                        ? FAINT_CURRENT
                        : FAINT_SIGMAS * all.get(meter).sigma())
                .toArray();
    }

    boolean isEmpty() {
        return meters.length == 0;
    }

    /** Starts the smooth stage of a fit, in which only whole phasors count, linearised about their readings. */
    void anchor(double[] readings, double[] weights) {
        model.anchorCurrents(readings);
        for (int index = 0; index < meters.length; index++) {
            int meter = meters[index];
            if (!model.isAnchored(meter)
                    || weights[model.partner(meter)] == 0
                    || !(readings[sizeMeters[index]] >= limits[index])) {
                weights[meter] = 0;
            }
        }
    }

    /**
     * Ends the smooth stage, and takes the weight off faint currents. Reading and state must agree that one is faint,
     * or an attacker could hide a meter by zeroing it.
     */
    void release(double[] readings, double[] weights) {
        model.anchorCurrents(null);
        for (int index = 0; index < meters.length; index++) {
            int meter = meters[index];
            boolean readsFaint = sizeMeters[index] < 0 || !(Math.abs(readings[sizeMeters[index]]) >= limits[index]);
            double size = model.currentSize(meter);
            boolean isAngle = meter != sizeMeters[index];
            if ((readsFaint && size < 3 * limits[index]) || (isAngle && size < limits[index] / 2)) {
                weights[meter] = 0;
            }
        }
    }
}
