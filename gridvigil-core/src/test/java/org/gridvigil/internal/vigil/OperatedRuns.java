package org.gridvigil.internal.vigil;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Telemetry;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;
import org.gridvigil.simulation.LoadShape;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** Simulated runs of a small grid that is operated. */
final class OperatedRuns {
    static final Grid GRID = TestGrids.meshed(18, 2);

    /** A flow that several other meters check. */
    static final String FLOW = "P:" + GRID.branchName(0);

    private OperatedRuns() {}

    static Scenario scenario(Field field, String... attacks) {
        return scenario(
                Setup.builder(GRID, field.meters(GRID, ModelKind.AC, 0.01)).build(), field, attacks);
    }

    static Scenario scenario(Setup setup, Field field, String... attacks) {
        return Scenario.operated(setup, LoadShape.synthetic(), field)
                .with(Arrays.stream(attacks)
                        .flatMap(attack -> Attack.parse(attack).stream())
                        .toList());
    }

    static Setup withTelemetry(Setup setup, Telemetry telemetry) {
        return setup.toBuilder(
                        setup.grid(),
                        setup.meters().stream()
                                .map(meter -> meter.quantity().isSetting() ? meter : meter.withTelemetry(telemetry))
                                .toList())
                .build();
    }

    static int meter(Setup setup, String id) {
        return setup.meters().stream().map(Meter::id).toList().indexOf(id);
    }

    /** Returns the step at which each place's event of one kind began. */
    static Map<Long, String> starts(Scenario scenario, FieldEffect effect, int steps, long seed) {
        Map<Long, String> starts = new TreeMap<>();
        Simulation simulation = scenario.start(seed);
        Set<String> before = Set.of();
        while (simulation.step() < steps) {
            simulation.next();
            Set<String> now = simulation.events().stream()
                    .filter(event -> event.effect() == effect)
                    .map(FieldEvent::where)
                    .collect(Collectors.toSet());
            for (String where : now) {
                if (!before.contains(where)) {
                    starts.put(simulation.step(), where);
                }
            }
            before = now;
        }
        return starts;
    }
}
