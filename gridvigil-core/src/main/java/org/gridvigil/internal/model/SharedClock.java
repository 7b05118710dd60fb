package org.gridvigil.internal.model;

import java.util.Arrays;
import org.gridvigil.meter.Quantity;

/**
 * Estimates the common rotation of each island's measured angles. All of them rotate together when the frequency is not
 * nominal.
 */
public final class SharedClock {
    /**
     * The weight of a current angle relative to a voltage angle. Current angles change with the load, so they should
     * count only where there are no voltage angles.
     */
    private static final double CURRENT_ANGLE_WEIGHT = 1e-4;

    private final Layout layout;
    private final int[] meters;
    private final double[] sines;
    private final double[] cosines;
    private final double[] turns;

    public SharedClock(Layout layout) {
        this.layout = layout;
        meters = layout.angleMeters();
        sines = new double[layout.islands().count()];
        cosines = new double[sines.length];
        turns = new double[sines.length];
    }

    public boolean isUsed() {
        return meters.length > 0;
    }

    /** Takes the circular mean of reading minus prediction in each island. NaN readings do not count. */
    public void measure(double[] readings, double[] predicted) {
        Arrays.fill(sines, 0);
        Arrays.fill(cosines, 0);
        for (int meter : meters) {
            double difference = readings[meter] - predicted[meter];
            if (!Double.isNaN(difference)) {
                double weight = layout.quantity(meter) == Quantity.VOLTAGE_ANGLE ? 1 : CURRENT_ANGLE_WEIGHT;
                int island = layout.islands().of(layout.site(meter).bus());
                sines[island] += weight * Math.sin(difference);
                cosines[island] += weight * Math.cos(difference);
            }
        }
        for (int island = 0; island < turns.length; island++) {
            turns[island] = Math.atan2(sines[island], cosines[island]);
        }
    }

    /** Returns the rotation last measured in a bus's island, in radians. */
    public double turnAt(int bus) {
        return turns[layout.islands().of(bus)];
    }

    /** Adds the measured rotation to a state, and keeps each reference angle between −π and π. */
    public void turn(double[] state) {
        for (int island = 0; island < turns.length; island++) {
            double reference = state[layout.islands().reference(island)];
            turns[island] = Angles.wrap(reference + turns[island]) - reference;
        }
        for (int bus = 0; bus < layout.buses(); bus++) {
            state[bus] += turnAt(bus);
        }
    }

    /** Adds the same rotation to predicted angle readings. */
    public void turnReadings(double[] predicted) {
        for (int meter : meters) {
            predicted[meter] += turnAt(layout.site(meter).bus());
        }
    }

    /** Subtracts the rotation from angle readings, and unwraps each to the value nearest its prediction. */
    public void removeRotation(double[] readings, double[] predicted) {
        for (int meter : meters) {
            double turn = turnAt(layout.site(meter).bus());
            readings[meter] = predicted[meter] + Angles.wrap(readings[meter] - predicted[meter] - turn);
        }
    }
}
