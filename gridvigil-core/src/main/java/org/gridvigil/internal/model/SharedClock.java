package org.gridvigil.internal.model;

import java.util.Arrays;
import org.gridvigil.meter.Quantity;

/** Finds how far each island's measured angles have turned together, as they do off nominal frequency. */
public final class SharedClock {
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
                // Current angles swing with the load, so they decide only where there are no voltage angles.
                double trust = layout.quantity(meter) == Quantity.VOLTAGE_ANGLE ? 1 : 1e-4;
                int island = layout.islands().of(layout.site(meter).bus());
                sines[island] += trust * Math.sin(difference);
                cosines[island] += trust * Math.cos(difference);
            }
        }
        for (int island = 0; island < turns.length; island++) {
            turns[island] = Math.atan2(sines[island], cosines[island]);
        }
    }

    /** Returns the turn last measured in a bus's island. */
    public double turnAt(int bus) {
        return turns[layout.islands().of(bus)];
    }

    /** Turns a state to follow the clock, keeping each reference angle within half a turn of 0. */
    public void turn(double[] state) {
        for (int island = 0; island < turns.length; island++) {
            double reference = state[layout.islands().reference(island)];
            turns[island] = Angles.wrap(reference + turns[island]) - reference;
        }
        for (int bus = 0; bus < layout.buses(); bus++) {
            state[bus] += turnAt(bus);
        }
    }

    /** Turns predicted angle readings as the state was last turned. */
    public void turnReadings(double[] predicted) {
        for (int meter : meters) {
            predicted[meter] += turnAt(layout.site(meter).bus());
        }
    }

    /** Turns angle readings back instead, and unwraps each to the value nearest its prediction. */
    public void unturn(double[] readings, double[] predicted) {
        for (int meter : meters) {
            double turn = turnAt(layout.site(meter).bus());
            readings[meter] = predicted[meter] + Angles.wrap(readings[meter] - predicted[meter] - turn);
        }
    }
}
