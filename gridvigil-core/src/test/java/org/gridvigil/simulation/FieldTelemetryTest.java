package org.gridvigil.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.inspection.Coverage;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The effects on meters and telemetry, each against a fact that follows from its definition. */
class FieldTelemetryTest {
    private static final double EXACT = 1e-8;

    @Test
    void aDeadbandSendsExactlyTheChangesThatLeaveItAndThePolls() {
        FieldRun free = FieldRun.of(0.01, 130);
        FieldRun held = FieldRun.of(0.01, 130, FieldEffect.DEADBANDS);
        int[] meters = held.analogue().toArray();
        double repeats = 0;
        for (int meter : meters) {
            double[] expected = new double[130];
            for (int step = 0; step < expected.length; step++) {
                double now = free.rows.get(step)[meter];
                boolean sent = step % 60 == 0
                        || Math.abs(now - expected[step - 1])
                                >= 2.5 * held.setup.meters().get(meter).sigma();
                expected[step] = sent ? now : expected[step - 1];
                repeats += sent ? 0 : 1;
            }
            assertThat(held.rows.stream().mapToDouble(row -> row[meter]).toArray())
                    .isEqualTo(expected);
        }
        // Two samples of pure noise differ by under 2.5σ with probability 0.92, and a held value is often an outlier.
        assertThat(repeats / (130 * meters.length)).isBetween(0.85, 0.92);
    }

    @Test
    void gainsAreSteadyAndThreeMetersAreBroken() {
        FieldRun run = FieldRun.of(EXACT, 50, FieldEffect.GAIN_ERRORS);
        run.analogue().filter(meter -> Math.abs(run.exact.get(0)[meter]) > 0.05).forEach(meter -> {
            double gain = run.rows.get(0)[meter] / run.exact.get(0)[meter];
            assertThat(Math.abs(gain - 1)).isBetween(0.003, 0.01);
            assertThat(run.rows.get(49)[meter]).isCloseTo(gain * run.exact.get(49)[meter], within(1e-6));
        });

        FieldRun broken = FieldRun.of(EXACT, 200, FieldEffect.BROKEN_METERS);
        Map<String, Integer> faulty = broken.events.get(0).stream()
                .collect(Collectors.toMap(FieldEvent::detail, event -> broken.meter(event.where())));
        Map.of("reversed", -1.0, "half scale", 0.5)
                .forEach((fault, gain) -> assertThat(broken.rows.get(9)[faulty.get(fault)]
                                / broken.exact.get(9)[faulty.get(fault)])
                        .isCloseTo(gain, within(1e-3)));
        assertThat(rms(broken, faulty.get("noisy"))).isCloseTo(5, within(0.8));
    }

    private static double rms(FieldRun run, int meter) {
        return Math.sqrt(IntStream.range(0, run.rows.size())
                .mapToDouble(step -> Math.pow(run.error(step, meter), 2))
                .average()
                .orElseThrow());
    }

    @Test
    void noiseGrowsWithTheReading() {
        FieldRun steady = FieldRun.of(0.01, 3);
        FieldRun growing = FieldRun.of(0.01, 3, FieldEffect.GROWING_NOISE);
        growing.analogue().forEach(index -> {
            Meter meter = growing.setup.meters().get(index);
            double expected = meter.quantity() == Quantity.VOLTAGE
                    ? 0.004
                    : Math.hypot(0.01, 0.004 * growing.exact.get(2)[index]);
            assertThat(meter.sigma() * growing.error(2, index) / steady.error(2, index))
                    .isCloseTo(expected, within(1e-9));
        });
    }

    @Test
    void onlyTheListedSpikesStandOut() {
        FieldRun run = FieldRun.of(0.01, 400, FieldEffect.SPIKES);
        int[] steps = run.stepsWith(FieldEffect.SPIKES);
        assertThat(steps).hasSizeBetween(1, 12);
        for (int step : steps) {
            assertThat(Math.abs(run.error(
                            step, run.meter(run.event(step, FieldEffect.SPIKES).where()))))
                    .isBetween(16.0, 54.0);
        }
        assertThat(IntStream.range(0, 400)
                        .filter(step -> run.analogue().anyMatch(meter -> Math.abs(run.error(step, meter)) > 6))
                        .toArray())
                .isEqualTo(steps);
    }

    @ParameterizedTest
    @EnumSource(names = {"STALE_DEVICES", "SILENT_DEVICES"})
    void aWholeDeviceFailsForThirtyScans(FieldEffect effect) {
        FieldRun run = FieldRun.of(0.01, 360, effect);
        int[] steps = run.stepsWith(effect);
        assertThat(steps).hasSize(30);
        String device = run.event(steps[0], effect).where();
        run.analogue()
                .forEach(meter -> assertThat(IntStream.range(1, 360)
                                .filter(step -> effect == FieldEffect.SILENT_DEVICES
                                        ? Double.isNaN(run.rows.get(step)[meter])
                                        : run.rows.get(step)[meter] == run.rows.get(step - 1)[meter])
                                .toArray())
                        .isEqualTo(
                                run.setup
                                                .meters()
                                                .get(meter)
                                                .device(FieldRun.GRID)
                                                .equals(device)
                                        ? steps
                                        : new int[0]));
    }

    @Test
    void aDeviceLagsOnARampByItsOwnShareAndSeesASwitchingWhollyOrNotAtAll() {
        FieldRun run = FieldRun.of(EXACT, 480, FieldEffect.SCAN_SKEW, FieldEffect.BREAKERS);
        int switching = run.stepsWith(FieldEffect.BREAKERS)[0];
        Map<String, Double> lags = new HashMap<>();
        run.analogue().forEach(meter -> {
            if (Math.abs(change(run, 2, meter)) > 1e-4) {
                double lag = lag(run, 2, meter);
                assertThat(lags.computeIfAbsent(run.setup.meters().get(meter).device(FieldRun.GRID), device -> lag))
                        .isCloseTo(lag, within(2e-3));
            }
        });
        assertThat(lags.values())
                .allMatch(lag -> lag > -0.01 && lag < 1.01)
                .anyMatch(lag -> lag < 0.2)
                .anyMatch(lag -> lag > 0.8);
        assertThat(run.analogue()
                        .filter(meter -> Math.abs(change(run, switching, meter)) > 0.03)
                        .mapToObj(meter -> lag(run, switching, meter)))
                .isNotEmpty()
                .allMatch(lag -> Math.abs(lag - Math.rint(lag)) < 0.15);
    }

    private static double change(FieldRun run, int step, int meter) {
        return run.exact.get(step)[meter] - run.exact.get(step - 1)[meter];
    }

    private static double lag(FieldRun run, int step, int meter) {
        return (run.exact.get(step)[meter] - run.rows.get(step)[meter]) / change(run, step, meter);
    }

    @Test
    void partialMeteringHasItsSharesAndLeavesNoBusUnobserved() {
        Grid grid = TestGrids.meshed(400, 2);
        List<Meter> meters = Field.all(3).meters(grid, ModelKind.AC, 0.01);
        Map<String, Long> counts = meters.stream()
                .collect(Collectors.groupingBy(
                        meter -> meter.quantity().symbol() + (meter.site().onBranch() ? " flow" : ""),
                        Collectors.counting()));
        // The bounds are three standard errors of each binomial share.
        assertThat(counts.get("S flow")).isEqualTo(601);
        assertThat(counts.get("P flow") / 601.0).isCloseTo(0.95 * 0.93, within(0.04));
        assertThat(counts.get("I flow") / 601.0).isCloseTo(0.07, within(0.031));
        assertThat(counts.get("V") / 400.0).isCloseTo(0.55, within(0.075));
        assertThat(counts.get("P") / 357.0).isCloseTo(0.7, within(0.073));
        // Every seventh bus has no load, and every fourth a generator.
        assertThat(meters)
                .noneMatch(meter -> meter.quantity() == Quantity.ACTIVE_POWER
                        && !meter.site().onBranch()
                        && meter.site().bus() % 7 == 3
                        && meter.site().bus() % 4 != 0);
        assertThat(new Coverage(Setup.builder(grid, meters).build()).unobservedBuses())
                .isEmpty();
        assertThat(Field.all(3).meters(TestGrids.chain(5), ModelKind.DC, 0.01))
                .extracting(Meter::id)
                .contains("P:1-2", "P:2-3", "P:3-4", "P:4-5")
                .allMatch(id -> id.startsWith("P:") || id.startsWith("S:"));
    }
}
