package org.gridvigil.simulation.internal;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;

/** The meters of an operated grid that comes without a meter file. */
public final class FieldMetering {
    // The shares of the places that have a meter, as on a well-metered transmission grid
    private static final double FLOW_SHARE = 0.95;
    private static final double INJECTION_SHARE = 0.7;
    private static final double VOLTAGE_SHARE = 0.55;

    /** The share of the branches that have only an ampere meter. */
    private static final double AMPERE_SHARE = 0.07;

    /** A voltage's sigma over that of a small power: 0.004 beside 0.01 per unit. */
    private static final double VOLTAGE_SIGMA_RATIO = 0.4;

    /** Per unit. At this reading, the part of the noise that grows equals the rest: 0.4% of it is 0.01. */
    private static final double NOISE_KNEE = 2.5;

    private final Field field;
    private final Grid grid;
    private final Draws draws;
    private final Islands islands;
    private final BitSet withPower = new BitSet();
    private final BitSet withAmperes = new BitSet();

    private FieldMetering(Field field, Grid grid, ModelKind model) {
        this.field = field;
        this.grid = grid;
        draws = new Draws(field.seed());
        islands = new Islands(grid, grid::isLive);
        for (int branch = 0; branch < grid.branches().size(); branch++) {
            if (grid.isLive(branch)) {
                withAmperes.set(
                        branch,
                        field.has(FieldEffect.AMPERE_METERS)
                                && !model.isLinear()
                                && draws.of(FieldEffect.AMPERE_METERS)
                                                .at(branch)
                                                .uniform()
                                        < AMPERE_SHARE);
                withPower.set(branch, !withAmperes.get(branch) && isMetered("flow", branch, FLOW_SHARE));
            }
        }
        keepObservable();
    }

    public static List<Meter> of(Field field, Grid grid, ModelKind model, double sigma) {
        List<Site> sites = new FieldMetering(field, grid, model)
                .sites().stream().filter(site -> model.uses(site.quantity())).toList();
        double[] usual = new SecurityCheck(grid, model).baseReadings(sites);
        return IntStream.range(0, sites.size())
                .mapToObj(meter -> {
                    Quantity quantity = sites.get(meter).quantity();
                    double ratio = quantity == Quantity.VOLTAGE ? VOLTAGE_SIGMA_RATIO : growth(quantity, usual[meter]);
                    return Meter.at(sites.get(meter), grid, sigma * ratio);
                })
                .toList();
    }

    /** Returns the noise at a reading, as a multiple of the noise at zero. */
    static double growth(Quantity quantity, double reading) {
        double share = reading / NOISE_KNEE;
        return TrueNetwork.isPower(quantity) || quantity == Quantity.CURRENT ? Math.sqrt(1 + share * share) : 1;
    }

    private boolean isMetered(String kind, int element, double share) {
        return !field.has(FieldEffect.PARTIAL_METERING)
                || draws.of(FieldEffect.PARTIAL_METERING).of(kind).at(element).uniform() < share;
    }

    /** Gives P and Q back to enough branches that they reach every bus, since no control centre would do with less. */
    private void keepObservable() {
        Islands reached = new Islands(grid, withPower::get);
        for (int branch = 0; branch < grid.branches().size(); branch++) {
            Branch ends = grid.branches().get(branch);
            if (grid.isLive(branch) && reached.of(ends.from()) != reached.of(ends.to())) {
                withPower.set(branch);
                withAmperes.clear(branch);
                reached = new Islands(grid, withPower::get);
            }
        }
    }

    private List<Site> sites() {
        BitSet generating = new BitSet();
        grid.generators().stream().filter(Generator::inService).forEach(unit -> generating.set(unit.bus()));
        IntPredicate hasInjection = bus -> isMetered("injection", bus, INJECTION_SHARE)
                && (!field.has(FieldEffect.PARTIAL_METERING)
                        || generating.get(bus)
                        || grid.buses().get(bus).load().active() != 0
                        || grid.buses().get(bus).load().reactive() != 0);
        return Stream.of(
                        onBranches(Quantity.ACTIVE_POWER, withPower::get),
                        onBranches(Quantity.REACTIVE_POWER, withPower::get),
                        onBranches(Quantity.CURRENT, withAmperes::get),
                        atBuses(Quantity.ACTIVE_POWER, hasInjection),
                        atBuses(Quantity.REACTIVE_POWER, hasInjection),
                        atBuses(
                                Quantity.VOLTAGE,
                                bus -> islands.referenceOf(bus) == bus || isMetered("voltage", bus, VOLTAGE_SHARE)),
                        onBranches(Quantity.STATUS, grid::isLive))
                .flatMap(Function.identity())
                .toList();
    }

    private Stream<Site> onBranches(Quantity quantity, IntPredicate has) {
        return IntStream.range(0, grid.branches().size())
                .filter(has)
                .mapToObj(
                        branch -> new Site(quantity, grid.branches().get(branch).from(), branch));
    }

    private Stream<Site> atBuses(Quantity quantity, IntPredicate has) {
        return IntStream.range(0, grid.buses().size())
                .filter(bus -> grid.buses().get(bus).type() != Bus.Type.ISOLATED && has.test(bus))
                .mapToObj(bus -> Site.atBus(quantity, bus));
    }
}
