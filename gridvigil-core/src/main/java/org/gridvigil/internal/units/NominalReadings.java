package org.gridvigil.internal.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.StateEstimator;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** Roughly what each power and current meter reads at the grid file's load, from a DC power flow. Immutable. */
final class NominalReadings {
    /** Reactive power as a share of active power, which a DC power flow cannot give. It is a power factor near 0.96. */
    private static final double REACTIVE_SHARE = 0.3;

    /** The weight 1/σ² of an injection, for σ = 0.0001 per unit. With it, the estimator solves the power flow. */
    private static final double EXACT_WEIGHT = 1e8;

    private final double[] values;
    private final double typical;

    private NominalReadings(double[] values, double typical) {
        this.values = values;
        this.typical = typical;
    }

    static NominalReadings of(Setup setup) {
        Grid grid = setup.grid();
        int buses = grid.buses().size();
        double[] powers = dcPowerFlow(grid, setup.model() == ModelKind.UNIT ? ModelKind.UNIT : ModelKind.DC);
        double[] values = setup.meters().stream()
                .mapToDouble(meter -> {
                    Site site = meter.site();
                    double power = site.onBranch() ? powers[buses + site.branch()] : powers[site.bus()];
                    boolean atFarEnd = site.onBranch()
                            && grid.branches().get(site.branch()).from() != site.bus();
                    return switch (site.quantity()) {
                        case ACTIVE_POWER -> atFarEnd ? -power : power;
                        case REACTIVE_POWER -> REACTIVE_SHARE * Math.abs(power);
                        case CURRENT -> Math.abs(power);
                        default -> 0;
                    };
                })
                .toArray();
        return new NominalReadings(values, upperQuartile(Arrays.stream(powers)));
    }

    /** Returns every bus's injection, then every branch's flow. */
    private static double[] dcPowerFlow(Grid grid, ModelKind group) {
        int buses = grid.buses().size();
        List<Site> sites = new ArrayList<>();
        IntStream.range(0, buses).forEach(bus -> sites.add(Site.atBus(Quantity.ACTIVE_POWER, bus)));
        IntStream.range(0, grid.branches().size())
                .forEach(branch -> sites.add(new Site(
                        Quantity.ACTIVE_POWER, grid.branches().get(branch).from(), branch)));
        Layout layout = new Layout(grid, sites, group, Layout.Origin.REFERENCE_BUS);
        double[] powers = Arrays.copyOf(injections(grid), sites.size());
        double[] weights = new double[sites.size()];
        Arrays.setAll(weights, site -> site < buses && !layout.isPinned(site) ? EXACT_WEIGHT : 0);
        StateEstimator estimator = new StateEstimator(layout.newModel(), List.of());
        // Convergence is not checked, because rough values are enough here.
        estimator.fit(powers, weights);
        Arrays.setAll(powers, estimator::reading);
        return powers;
    }

    /**
     * Returns each bus's injection. Generation is scaled to equal the load, since a grid file need not balance them.
     */
    private static double[] injections(Grid grid) {
        double[] injections = grid.buses().stream()
                .mapToDouble(
                        bus -> bus.type() == Bus.Type.ISOLATED ? 0 : -bus.load().active())
                .toArray();
        double load = -Arrays.stream(injections).sum();
        List<Generator> running =
                grid.generators().stream().filter(Generator::inService).toList();
        double output = running.stream()
                .mapToDouble(generator -> generator.output().active())
                .sum();
        double share = load > 0 && output > 0 ? load / output : 1;
        running.forEach(generator ->
                injections[generator.bus()] += share * generator.output().active());
        return injections;
    }

    /** Returns the third quartile of the absolute values. Neither idle meters nor a few gross errors move it much. */
    static double upperQuartile(DoubleStream values) {
        return quantile(values.map(Math::abs), 0.75);
    }

    /** Returns a quantile of the values that are not NaN, or 0 if there are none. */
    static double quantile(DoubleStream values, double share) {
        double[] sorted = values.filter(value -> !Double.isNaN(value)).toArray();
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    NominalReadings times(double factor) {
        return new NominalReadings(
                Arrays.stream(values).map(value -> factor * value).toArray(), factor * typical);
    }

    /** Returns a meter's value. Only that of active power has a sign. */
    double value(int meter) {
        return values[meter];
    }

    /** Returns the size of the grid's flows and injections, or 0 if its file states no load. */
    double typical() {
        return typical;
    }
}
