package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Cost;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;

/** The set-up of Kurt, Yılmaz and Wang's experiments: IEEE 14 with reference bus 6, and their 23 meters. */
public final class Paper14 {
    /** The name by which {@link Grids#load} knows this grid. */
    public static final String NAME = "paper14";

    /** The paper's λ. */
    public static final int SAMPLES = 5;

    /** The paper's σw, the noise of every meter. */
    public static final double SIGMA = 0.01;

    /** The paper's σv. */
    public static final double PROCESS_SIGMA = 0.01;

    /** The period at which the paper compares detectors, in intervals. */
    public static final double FALSE_ALARM_PERIOD = 15_000;

    private static final List<String> METERS = List.of(
            "P:1-2", "P:1-5", "P:2-5", "P:1", "P:5", "P:4-5", "P:3", "P:3-4", "P:4-7", "P:7-8", "P:4-9", "P:7-9",
            "P:9-14", "P:14", "P:13-14", "P:9-10", "P:10-11", "P:6-11", "P:13", "P:6-13", "P:6-12", "P:12-13", "P:12");

    /** A generator's limit in MW, and its cost per MW and per MW², as in MATPOWER's case14. */
    private record Offer(double limit, double linear, double quadratic) {}

    private static final List<Offer> OFFERS = List.of(
            new Offer(332.4, 20, 0.0430292599),
            new Offer(140, 20, 0.25),
            new Offer(100, 40, 0.01),
            new Offer(100, 40, 0.01),
            new Offer(100, 40, 0.01));

    private Paper14() {}

    /** Returns IEEE 14 with reference bus 6, and with costs for an optimal power flow. */
    public static Grid grid() {
        Grid ieee = CdfCase.builtIn(14);
        double base = ieee.baseMva();
        List<Bus> buses = ieee.buses().stream()
                .map(bus -> bus.id().equals("6")
                        ? bus.withType(Bus.Type.REFERENCE)
                        : bus.type() == Bus.Type.REFERENCE ? bus.withType(Bus.Type.GENERATOR) : bus)
                .toList();
        List<Generator> generators = new ArrayList<>();
        for (Generator generator : ieee.generators()) {
            Offer offer = OFFERS.get(generators.size());
            Cost cost = new Cost.Polynomial(List.of(0.0, offer.linear() * base, offer.quadratic() * base * base));
            generators.add(new Generator(
                    generator.bus(), generator.output(), generator.voltage(), true, 0, offer.limit() / base, cost));
        }
        return new Grid(NAME, base, buses, ieee.branches(), generators);
    }

    /** Returns the paper's 23 meters on that grid. */
    public static List<Meter> meters(Grid grid, double sigma) {
        return METERS.stream().map(name -> Meter.named(name, grid, sigma)).toList();
    }

    /** Starts a set-up with the paper's model and settings, on these meters. */
    public static Setup.Builder builder(Grid grid, List<Meter> meters) {
        return Setup.builder(grid, meters)
                .model(ModelKind.UNIT)
                .samples(SAMPLES)
                .processSigma(PROCESS_SIGMA)
                .falseAlarmPeriod(FALSE_ALARM_PERIOD);
    }

    /** Returns the paper's set-up whole. */
    public static Setup setup() {
        Grid grid = grid();
        return builder(grid, meters(grid, SIGMA)).build();
    }
}
