package org.gridvigil.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MeasurementModelTest {
    /** Every kind of meter at every place, at both ends of each branch. */
    private static List<Site> allSites(Grid grid) {
        List<Site> sites = new ArrayList<>();
        for (int bus = 0; bus < grid.buses().size(); bus++) {
            for (Quantity quantity :
                    List.of(Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER, Quantity.VOLTAGE, Quantity.VOLTAGE_ANGLE)) {
                sites.add(Site.atBus(quantity, bus));
            }
            for (int branch : grid.branchesAt(bus)) {
                for (Quantity quantity : List.of(
                        Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER, Quantity.CURRENT, Quantity.CURRENT_ANGLE)) {
                    sites.add(new Site(quantity, bus, branch));
                }
            }
        }
        return sites;
    }

    private static double[] randomState(Layout layout, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Arrays.stream(layout.flatState())
                .map(value -> value + random.nextDouble(-0.1, 0.1))
                .toArray();
    }

    @ParameterizedTest
    @EnumSource(ModelKind.class)
    void jacobianMatchesCentralDifferences(ModelKind kind) {
        Grid grid = TestGrids.meshed(12, 2);
        Layout layout = new Layout(grid, allSites(grid), kind, Layout.Origin.SHARED_CLOCK);
        MeasurementModel model = layout.newModel();
        double[] state = randomState(layout, 3);
        double[] above = new double[layout.meters()];
        double[] below = new double[layout.meters()];
        model.evaluate(state, above);
        double[] jacobian = model.jacobian().clone();
        for (int column = 0; column < state.length; column++) {
            double[] moved = state.clone();
            moved[column] += 1e-7;
            model.evaluate(moved, above);
            moved[column] -= 2e-7;
            model.evaluate(moved, below);
            double[] unit = new double[state.length];
            unit[column] = 1;
            for (int meter = 0; meter < above.length; meter++) {
                assertThat(layout.pattern().dot(jacobian, meter, unit))
                        .as(layout.site(meter).name(grid))
                        .isCloseTo((above[meter] - below[meter]) / 2e-7, within(1e-4));
            }
        }
    }

    /** The circuit worked out step by step in complex numbers: transformer, then series current, then shunts. */
    @Test
    void acReadingsFollowTheCircuit() {
        Grid grid = TestGrids.meshed(12, 4);
        Layout layout = new Layout(grid, allSites(grid), ModelKind.AC, Layout.Origin.SHARED_CLOCK);
        double[] state = randomState(layout, 5);
        double[] readings = new double[layout.meters()];
        layout.newModel().evaluate(state, readings);
        IntFunction<Phasor> voltage = bus -> Phasor.polar(state[12 + bus], state[bus]);
        for (int meter = 0; meter < readings.length; meter++) {
            Site site = layout.site(meter);
            Phasor current = site.onBranch()
                    ? new Phasor(0, 0)
                    : Phasor.of(grid.buses().get(site.bus()).shunt()).times(voltage.apply(site.bus()));
            for (int branch : site.onBranch() ? List.of(site.branch()) : grid.branchesAt(site.bus())) {
                current = grid.isLive(branch)
                        ? current.plus(current(grid.branches().get(branch), site.bus(), voltage))
                        : current;
            }
            Phasor power = voltage.apply(site.bus()).times(current.conjugate());
            double expected = switch (site.quantity()) {
                case ACTIVE_POWER -> power.real();
                case REACTIVE_POWER -> power.imaginary();
                case VOLTAGE -> state[12 + site.bus()];
                case VOLTAGE_ANGLE -> state[site.bus()];
                case CURRENT -> Math.hypot(current.real(), current.imaginary());
                default -> Math.atan2(current.imaginary(), current.real());
            };
            assertThat(readings[meter]).as(site.name(grid)).isCloseTo(expected, within(1e-11));
        }
    }

    private static Phasor current(Branch branch, int bus, IntFunction<Phasor> voltage) {
        PiModel model = branch.model();
        Phasor inverseRatio = Phasor.polar(1 / model.tap(), -model.shift());
        Phasor inner = voltage.apply(branch.from()).times(inverseRatio);
        Phasor far = voltage.apply(branch.to());
        Phasor minus = new Phasor(-1, 0);
        Phasor series = inner.plus(far.times(minus))
                .times(Phasor.polar(
                        1 / Math.hypot(model.resistance(), model.reactance()),
                        -Math.atan2(model.reactance(), model.resistance())));
        return bus == branch.from()
                ? series.plus(inner.times(Phasor.of(model.fromShunt()))).times(inverseRatio.conjugate())
                : series.times(minus).plus(far.times(Phasor.of(model.toShunt())));
    }

    private record Phasor(double real, double imaginary) {
        static Phasor polar(double size, double angle) {
            return new Phasor(size * Math.cos(angle), size * Math.sin(angle));
        }

        static Phasor of(Admittance admittance) {
            return new Phasor(admittance.conductance(), admittance.susceptance());
        }

        Phasor plus(Phasor other) {
            return new Phasor(real + other.real, imaginary + other.imaginary);
        }

        Phasor times(Phasor other) {
            return new Phasor(
                    real * other.real - imaginary * other.imaginary, real * other.imaginary + imaginary * other.real);
        }

        Phasor conjugate() {
            return new Phasor(real, -imaginary);
        }
    }
}
