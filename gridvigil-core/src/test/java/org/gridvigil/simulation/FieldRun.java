package org.gridvigil.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;

/** A finished run of an operated grid, for tests to question. Steps are counted from 0. */
final class FieldRun {
    static final Grid GRID = TestGrids.meshed(30, 1);

    final Setup setup;
    final List<double[]> rows = new ArrayList<>();
    final List<double[]> exact = new ArrayList<>();
    final List<List<FieldEvent>> events = new ArrayList<>();
    final List<Map<String, Double>> positions = new ArrayList<>();

    FieldRun(Scenario scenario, int steps) {
        setup = scenario.setup();
        Simulation simulation = scenario.start(1);
        for (int step = 0; step < steps; step++) {
            rows.addAll(simulation.rows(1));
            exact.add(IntStream.range(0, setup.meters().size())
                    .mapToDouble(simulation.truth()::reading)
                    .toArray());
            events.add(simulation.events());
            positions.add(simulation.positions());
        }
    }

    static Scenario scenario(List<Meter> meters, Field field) {
        return Scenario.operated(Setup.builder(GRID, meters).build(), LoadShape.synthetic(), field);
    }

    /** Runs the full set of meters, with this noise. */
    static FieldRun of(double sigma, int steps, FieldEffect... effects) {
        Field field = Field.of(1, effects);
        return new FieldRun(scenario(field.meters(GRID, ModelKind.AC, sigma), field), steps);
    }

    int meter(String id) {
        return setup.meters().stream().map(Meter::id).toList().indexOf(id);
    }

    double read(int step, String id) {
        return rows.get(step)[meter(id)];
    }

    /** Returns a reading's error in standard deviations. */
    double error(int step, int meter) {
        return (rows.get(step)[meter] - exact.get(step)[meter])
                / setup.meters().get(meter).sigma();
    }

    IntStream analogue() {
        return IntStream.range(0, setup.meters().size())
                .filter(meter -> !setup.meters().get(meter).quantity().isSetting());
    }

    int[] stepsWith(FieldEffect effect) {
        return IntStream.range(0, rows.size())
                .filter(step -> events.get(step).stream().anyMatch(event -> event.effect() == effect))
                .toArray();
    }

    FieldEvent event(int step, FieldEffect effect) {
        return events.get(step).stream()
                .filter(event -> event.effect() == effect)
                .findFirst()
                .orElseThrow();
    }
}
