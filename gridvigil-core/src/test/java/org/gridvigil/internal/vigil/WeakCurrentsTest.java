package org.gridvigil.internal.vigil;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.Watch;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;
import org.junit.jupiter.api.Test;

/** Currents of a few standard deviations, whose weights must not follow their own noise. */
class WeakCurrentsTest {
    private static final double SIGMA = 0.01;
    private static final int PAIRS = 12;
    private static final double RATIO = 10;

    /** Returns a star of double lines, in which each line is the only check on its twin. */
    private static Grid doubleLines() {
        List<Bus> buses = new ArrayList<>();
        List<Branch> branches = new ArrayList<>();
        for (int bus = 0; bus <= PAIRS; bus++) {
            Bus.Type type = bus == 0 ? Bus.Type.REFERENCE : Bus.Type.LOAD;
            buses.add(new Bus(Integer.toString(bus + 1), type, 100, Power.ZERO, Admittance.ZERO, Voltage.FLAT));
        }
        for (int line = 0; line < 2 * PAIRS; line++) {
            double reactance = line % 2 == 0 ? 0.001 : 0.001 * RATIO;
            branches.add(new Branch(0, 1 + line / 2, PiModel.of(0, reactance, 0, 1, 0), true, Branch.UNRATED));
        }
        return new Grid("double lines", 100, buses, branches, List.of());
    }

    @Test
    void steadyWeakCurrentsRaiseNoAlarm() {
        Grid grid = doubleLines();
        List<Meter> meters = Metering.phasors(grid, SIGMA);
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> rows = new ArrayList<>();
        for (int step = 0; step < 3000; step++) {
            rows.add(meters.stream()
                    .mapToDouble(meter -> truth(meter) + SIGMA * random.nextGaussian())
                    .toArray());
        }

        // The default false-alarm period is a million steps, so an alarm by chance has a probability of 0.3%.
        assertThat(Watch.of(Setup.builder(grid, meters).build(), "vigil", rows).alarms())
                .isEmpty();
    }

    /** The weak line of each pair carries 3σ to 8.5σ at angle 0, and its twin ten times as much. */
    private static double truth(Meter meter) {
        int branch = meter.site().branch();
        int bus = meter.site().bus();
        return switch (meter.quantity()) {
            case CURRENT -> (3 + 0.5 * Math.floorDiv(branch, 2)) * SIGMA * RATIO * (branch % 2 == 0 ? 1 : 1 / RATIO);
            case VOLTAGE -> 1;
            case VOLTAGE_ANGLE -> bus == 0 ? 0 : -(2.5 + 0.5 * bus) * SIGMA * RATIO * 0.001;
            default -> 0;
        };
    }
}
