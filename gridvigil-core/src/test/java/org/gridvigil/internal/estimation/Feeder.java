package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.gridvigil.TestGrids;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;

/**
 * A transformer and a row of cables, whose true voltages and readings follow from Kirchhoff's laws in complex numbers. It
 * shares no code with the estimator. The grid file has flat angles and a load at every bus.
 */
final class Feeder {
    private final Grid grid;
    private final Complex[] impedances;
    private final double shift;
    private final Complex[] voltages;

    /** The current that leaves each branch towards its far bus. */
    private final Complex[] currents;

    Feeder(int buses, double shiftDegrees, SplittableRandom random) {
        shift = Math.toRadians(shiftDegrees);
        impedances = new Complex[buses - 1];
        Arrays.setAll(
                impedances,
                branch -> branch == 0
                        ? Complex.ofCartesian(0.01, 0.3)
                        : Complex.ofCartesian(random.nextDouble(0.1, 0.3), random.nextDouble(0.1, 0.2)));
        List<Branch> branches = IntStream.range(0, buses - 1)
                .mapToObj(branch -> new Branch(
                        branch,
                        branch + 1,
                        PiModel.of(
                                impedances[branch].getReal(),
                                impedances[branch].getImaginary(),
                                0,
                                1,
                                branch == 0 ? shift : 0),
                        true,
                        Branch.UNRATED))
                .toList();
        Grid chain = TestGrids.chain(buses);
        grid = new Grid("feeder", 100, chain.buses(), branches, chain.generators());
        voltages = new Complex[buses];
        currents = new Complex[buses - 1];
    }

    Grid grid() {
        return grid;
    }

    /** Sets the current that each bus after the first draws: this much in phase with its voltage, and 0.003 behind it. */
    void draw(double... active) {
        Complex turn = Complex.ofCis(-shift);
        Complex sum = Complex.ZERO;
        for (int branch = currents.length - 1; branch >= 0; branch--) {
            sum = sum.add(Complex.ofCartesian(active[branch], -0.003).multiply(turn));
            currents[branch] = sum;
        }
        voltages[0] = Complex.ofCartesian(1.02, 0);
        for (int branch = 0; branch < currents.length; branch++) {
            Complex near = branch == 0 ? voltages[0].multiply(turn) : voltages[branch];
            voltages[branch + 1] = near.subtract(impedances[branch].multiply(currents[branch]));
        }
    }

    Complex voltage(int bus) {
        return voltages[bus];
    }

    /** Returns what a meter reads without noise. A branch's meters must be at its first bus. */
    double reading(Site site) {
        int bus = site.bus();
        Complex leaving = bus == currents.length
                ? Complex.ZERO
                : bus == 0 ? currents[0].multiply(Complex.ofCis(shift)) : currents[bus];
        Complex current = site.onBranch() || bus == 0 ? leaving : leaving.subtract(currents[bus - 1]);
        Complex power = voltages[bus].multiply(current.conj());
        return switch (site.quantity()) {
            case ACTIVE_POWER -> power.getReal();
            case REACTIVE_POWER -> power.getImaginary();
            case CURRENT -> current.abs();
            case VOLTAGE -> voltages[bus].abs();
            default -> throw new IllegalArgumentException(site.toString());
        };
    }

    double[] readings(List<Meter> meters, SplittableRandom noise) {
        return meters.stream()
                .mapToDouble(meter -> noise.nextGaussian(reading(meter.site()), meter.sigma()))
                .toArray();
    }
}
