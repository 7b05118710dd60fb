package org.gridvigil.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gridvigil.simulation.FieldRun.GRID;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.PiModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.junit.jupiter.api.Test;

/** The effects on the network, checked with Kirchhoff's and Ohm's laws on readings that have almost no noise. */
class FieldNetworkTest {
    private static final double EXACT = 1e-8;

    /** Returns meters of every kind at both ends of every branch, and at every bus. */
    private static List<Meter> everywhere() {
        List<Meter> meters = new ArrayList<>(Field.of(1).meters(GRID, ModelKind.AC, EXACT));
        for (int branch = 0; branch < GRID.branches().size(); branch++) {
            for (Quantity quantity : List.of(Quantity.ACTIVE_POWER, Quantity.REACTIVE_POWER)) {
                meters.add(
                        Meter.at(new Site(quantity, GRID.branches().get(branch).to(), branch), GRID, EXACT));
            }
        }
        IntStream.range(0, GRID.buses().size())
                .forEach(bus -> meters.add(Meter.at(Site.atBus(Quantity.VOLTAGE_ANGLE, bus), GRID, EXACT)));
        return meters;
    }

    private static FieldRun run(int steps, FieldEffect... effects) {
        return new FieldRun(FieldRun.scenario(everywhere(), Field.of(1, effects)), steps);
    }

    private static double at(FieldRun run, int step, String quantity, int bus) {
        return run.read(step, quantity + ":" + GRID.buses().get(bus).id());
    }

    private static double outflow(FieldRun run, int step, String quantity, int bus, IntPredicate branches) {
        return GRID.branchesAt(bus).stream()
                .filter(branch -> GRID.isLive(branch) && branches.test(branch))
                .mapToDouble(branch -> run.read(step, quantity + ":" + GRID.branchName(branch, bus)))
                .sum();
    }

    /** Returns the flow into a branch by the textbook's formula, over the flow that was read. */
    private static double[] flows(FieldRun run, int step, int index) {
        Branch branch = GRID.branches().get(index);
        PiModel model = branch.model();
        String name = GRID.branchName(index);
        double near =
                at(run, step, "V", branch.from()) / run.positions.get(step).getOrDefault("TAP:" + name, model.tap());
        double far = at(run, step, "V", branch.to());
        double angle = at(run, step, "A", branch.from())
                - at(run, step, "A", branch.to())
                - run.positions.get(step).getOrDefault("SHIFT:" + name, model.shift());
        // P = (r (V₁² − V₁V₂ cos δ) + x V₁V₂ sin δ) / (r² + x²)
        double flow = (model.resistance() * (near * near - near * far * Math.cos(angle))
                        + model.reactance() * near * far * Math.sin(angle))
                / Math.pow(Math.hypot(model.resistance(), model.reactance()), 2);
        return new double[] {flow, run.read(step, "P:" + name)};
    }

    @Test
    void theListedPositionsAreThoseThatTheFlowsObeyAndTheyMoveInSingleSteps() {
        FieldRun run = run(720, FieldEffect.TAPS, FieldEffect.SHUNTS, FieldEffect.PHASE_SHIFTER);
        for (int step = 0; step < 720; step += 90) {
            for (int branch = 0; branch < GRID.branches().size() - 1; branch++) {
                double[] flows = flows(run, step, branch);
                assertThat(flows[1]).isCloseTo(flows[0], within(1e-5));
            }
            for (int bus = 0; bus < GRID.buses().size(); bus++) {
                Bus stated = GRID.buses().get(bus);
                assertThat((outflow(run, step, "Q", bus, any -> true) - at(run, step, "Q", bus))
                                / Math.pow(at(run, step, "V", bus), 2))
                        .isCloseTo(
                                run.positions
                                        .get(step)
                                        .getOrDefault(
                                                "SHUNT:" + stated.id(),
                                                stated.shunt().susceptance()),
                                within(1e-6));
            }
        }
        Map<String, Double> sizes = Map.of("TAP", 0.00625, "SHIFT", Math.toRadians(0.5), "SHUNT", 0.1);
        assertThat(run.positions.get(0).keySet().stream().map(name -> name.split(":", -1)[0]))
                .containsAll(sizes.keySet());
        for (String name : run.positions.get(0).keySet()) {
            List<Double> moves = IntStream.range(1, 720)
                    .mapToObj(step -> Math.abs(run.positions.get(step).get(name)
                            - run.positions.get(step - 1).get(name)))
                    .filter(move -> move > 0)
                    .toList();
            assertThat(moves)
                    .as(name)
                    .hasSizeBetween(name.startsWith("SHUNT") ? 1 : 6, 22)
                    .allMatch(move -> Math.abs(move - sizes.get(name.split(":", -1)[0])) < 1e-9);
        }
    }

    @Test
    void impedancesAreOffByAFewPercentAndTheListedOneByTwenty() {
        FieldRun run = run(1, FieldEffect.PARAMETER_ERRORS);
        String gross = run.event(0, FieldEffect.PARAMETER_ERRORS).where();
        for (int branch = 0; branch < GRID.branches().size() - 1; branch++) {
            double[] flows = flows(run, 0, branch);
            boolean isGross = GRID.branchName(branch).equals(gross);
            assertThat(Math.abs(flows[0] / flows[1] - 1)).isBetween(isGross ? 0.199 : 0.019, isGross ? 0.201 : 0.051);
        }
    }

    @Test
    void aStatusFollowsItsFlowOneToThreeScansLateAndEachPartOfASplitBusBalances() {
        FieldRun run = run(720, FieldEffect.BREAKERS, FieldEffect.BUS_SPLITS);
        int[] open = run.stepsWith(FieldEffect.BREAKERS);
        assertThat(open).hasSize(120);
        String name = run.event(open[0], FieldEffect.BREAKERS).where();
        int[] dead = IntStream.range(0, open[60])
                .filter(step -> Math.abs(run.read(step, "P:" + name)) < 1e-6)
                .toArray();
        int[] reported = IntStream.range(0, open[60])
                .filter(step -> run.read(step, "S:" + name) == 0)
                .toArray();
        assertThat(dead).isEqualTo(Arrays.copyOf(open, 60));
        assertThat(reported).hasSize(60);
        assertThat(reported[0] - dead[0]).isBetween(1, 3);

        int[] split = run.stepsWith(FieldEffect.BUS_SPLITS);
        assertThat(split).hasSize(60);
        FieldEvent event = run.event(split[0], FieldEffect.BUS_SPLITS);
        int bus = GRID.findBus(event.where()).orElseThrow();
        IntPredicate moved = branch -> List.of(event.detail().split(" ")).contains(GRID.branchName(branch));
        int step = split[30];
        double shunt = GRID.buses().get(bus).shunt().conductance() * Math.pow(at(run, step, "V", bus), 2);
        assertThat(outflow(run, step, "P", bus, any -> true) + shunt).isCloseTo(at(run, step, "P", bus), within(1e-6));
        // The second part has half of a load that is between 67% and 101% of the file's.
        double load = GRID.buses().get(bus).load().active();
        assertThat(-outflow(run, step, "P", bus, moved)).isBetween(0.335 * load - 1e-6, 0.505 * load + 1e-6);
        assertThat(run.setup.grid().branchesAt(bus).stream()
                        .filter(moved::test)
                        .map(branch -> flows(run, step, branch)))
                .as("the moved branches no longer see the first part's voltage")
                .hasSizeGreaterThan(1)
                .allMatch(flows -> Math.abs(flows[0] - flows[1]) > 1e-3);
    }

    @Test
    void redispatchMovesOutputOverFiveScans() {
        FieldRun still = run(120);
        FieldRun moved = run(120, FieldEffect.REDISPATCH);
        int[] steps = moved.stepsWith(FieldEffect.REDISPATCH);
        assertThat(steps).hasSize(5);
        String meter = "P:" + moved.event(steps[0], FieldEffect.REDISPATCH).where();
        IntToDoubleFunction extra = step -> moved.read(step, meter) - still.read(step, meter);
        double before = extra.applyAsDouble(steps[0] - 1);
        double after = extra.applyAsDouble(119);
        assertThat(after).isBetween(0.19, 0.41);
        for (int index = 0; index < steps.length; index++) {
            assertThat(extra.applyAsDouble(steps[index]))
                    .isCloseTo(before + (after - before) * (index + 1) / 5, within(0.01));
        }
    }

    @Test
    void aTelemeteredTapReadsTheTruthUntilItIsAttacked() {
        List<Meter> meters = new ArrayList<>(everywhere());
        String tap = "TAP:" + GRID.branchName(2);
        meters.add(Meter.named(tap, GRID, 0.001));
        FieldRun run = new FieldRun(
                FieldRun.scenario(meters, Field.of(1, FieldEffect.TAPS))
                        .with(Attack.parse("fdi:bias=0.025,start=21,meters=" + tap)),
                30);
        for (int step = 0; step < 30; step++) {
            assertThat(run.read(step, tap) - run.positions.get(step).get(tap))
                    .isCloseTo(step < 20 ? 0 : 0.025, within(1e-12));
        }
    }

    @Test
    void theHistoryLeadsUpToTheDayOnTheSamePlant() {
        Field field = Field.all(1);
        Scenario day = FieldRun.scenario(field.meters(GRID, ModelKind.AC, 0.01), field);
        FieldRun today = new FieldRun(day, 130);
        FieldRun through = new FieldRun(day.history(70), 200);

        int meters = day.setup().meters().size();
        assertThat(through.setup.meters())
                .hasSize(meters + 1)
                .startsWith(day.setup().meters().toArray(Meter[]::new));
        assertThat(through.setup.grid().branches())
                .filteredOn(branch -> !GRID.branches().contains(branch))
                .hasSize(1);
        assertThat(through.events.subList(70, 200)).isEqualTo(today.events);
        assertThat(through.positions.subList(70, 200)).isEqualTo(today.positions);
        for (int step = 0; step < 130; step++) {
            double[] earlier = through.rows.get(70 + step);
            double[] row = today.rows.get(step);
            assertThat(IntStream.range(0, meters)
                            .filter(meter -> Double.isNaN(row[meter]) != Double.isNaN(earlier[meter])
                                    || Math.abs(row[meter] - earlier[meter]) > 1e-7))
                    .isEmpty();
        }
    }
}
