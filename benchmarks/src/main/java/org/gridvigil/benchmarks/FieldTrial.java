package org.gridvigil.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.HistoryCalibrator;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.evaluation.ProfileBasis;
import org.gridvigil.grid.Grid;
import org.gridvigil.inspection.Coverage;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.LoadShape;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** Twelve hours of an operated grid with three attacks of 8 sigma: on one meter, on three at one bus, and as a ramp. */
final class FieldTrial {
    static final int STEPS = 720;

    private static final int HISTORY_STEPS = 1440;
    private static final double SIGMA = 0.01;
    private static final double PERIOD = 1e6;

    /** A share of a meter's error that shows in its residual. The targets are for meters that the others check this well. */
    private static final double MIN_REDUNDANCY = 0.5;

    private final Scenario scenario;
    private final long seed;
    private final List<String> one;
    private final List<String> three;
    private final List<String> ramp;

    FieldTrial(Grid grid, Set<FieldEffect> effects, long seed) {
        this.seed = seed;
        Field field = Field.of(seed, effects.toArray(FieldEffect[]::new));
        Setup setup = Setup.builder(grid, field.meters(grid, ModelKind.AC, SIGMA))
                .falseAlarmPeriod(PERIOD)
                .build();
        Scenario clean = Scenario.operated(setup, LoadShape.synthetic(), field);
        List<Meter> targets = targets(clean);
        Predicate<Meter> isActiveFlow = meter -> meter.site().onBranch() && meter.quantity() == Quantity.ACTIVE_POWER;
        List<Meter> flows = targets.stream().filter(isActiveFlow).toList();
        one = List.of(flows.get(0).id());
        ramp = List.of(flows.get(1).id());
        three = flows.stream()
                .skip(2)
                .map(flow -> targets.stream()
                        .filter(meter -> meter.site().bus() == flow.site().bus())
                        .map(Meter::id)
                        .filter(id -> !one.contains(id) && !ramp.contains(id))
                        .limit(3)
                        .toList())
                .filter(ids -> ids.size() == 3)
                .findFirst()
                .orElseThrow();
        scenario = clean.with(Attack.parse("fdi:sigmas=8,start=121,end=160,meters=" + one.get(0)
                + "+fdi:sigmas=8,start=331,end=370,meters=" + String.join("+", three)
                + "+ramp:rate=0.06667,start=571,end=690,meters=" + ramp.get(0)));
    }

    /** Returns the well-checked power meters in random order, without those that are broken, stale or silent on this day. */
    private List<Meter> targets(Scenario clean) {
        Setup setup = clean.setup();
        Set<String> troubled = new HashSet<>();
        Simulation simulation = clean.start(seed);
        while (simulation.step() < STEPS) {
            simulation.next();
            simulation.events().stream()
                    .filter(event -> Set.of(
                                    FieldEffect.BROKEN_METERS, FieldEffect.STALE_DEVICES, FieldEffect.SILENT_DEVICES)
                            .contains(event.effect()))
                    .forEach(event -> troubled.add(event.where()));
        }
        Coverage coverage = new Coverage(setup);
        List<Meter> targets = IntStream.range(0, setup.meters().size())
                .filter(meter -> coverage.redundancy(meter) >= MIN_REDUNDANCY)
                .mapToObj(setup.meters()::get)
                .filter(meter ->
                        meter.quantity() == Quantity.ACTIVE_POWER || meter.quantity() == Quantity.REACTIVE_POWER)
                .filter(meter -> !troubled.contains(meter.id()) && !troubled.contains(meter.device(setup.grid())))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(targets, new Random(seed));
        return targets;
    }

    /** Returns the set-up as it is stated, or with a profile from the day before. */
    Setup setup(boolean calibrated) {
        if (!calibrated) {
            return scenario.setup();
        }
        Scenario history = scenario.history(HISTORY_STEPS);
        Simulation simulation = history.start(seed);
        List<double[]> rows = new ArrayList<>();
        while (simulation.step() < HISTORY_STEPS) {
            double[] row = new double[history.setup().meters().size()];
            simulation.next().copyRow(0, row);
            rows.add(row);
        }
        return new Profile(
                        Detectors.DEFAULT,
                        Profile.Subject.of(history.setup()),
                        PERIOD,
                        HistoryCalibrator.calibrate(history.setup(), rows),
                        ProfileBasis.of(history.setup(), Map.of()))
                .applyTo(scenario.setup(), Detectors.named(Detectors.DEFAULT), PERIOD);
    }

    FieldDay watch(Setup setup) {
        return new FieldDay(scenario.start(seed), setup, STEPS);
    }

    /** Returns the delays until the one meter, all of the three, and the ramp were named. */
    double[] delays(FieldDay day) {
        return List.of(one, three, ramp).stream()
                .mapToDouble(ids -> ids.stream().mapToDouble(day::delayOf).max().orElseThrow())
                .toArray();
    }

    @Override
    public String toString() {
        return one + " " + three + " " + ramp;
    }
}
