package org.gridvigil.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** Endless rows of a moving load: states from power flows made beforehand, and fresh noise for every row. */
final class SimulatedFeed {
    static final int ATTACK_START = 100;

    private static final int POWER_FLOWS = 100;

    /**
     * Phasor rows between two power flows. Five minutes of load pass in ten seconds of frames: 30 times the real pace.
     */
    private static final int PHASOR_ROWS_PER_POWER_FLOW = 600;

    /** The radians by which all angles turn in a row: 0.05 Hz off nominal, at 60 frames a second. */
    private static final double TURN_PER_ROW = 2 * Math.PI * 0.05 / 60;

    private static final int ATTACKED_METERS = 20;
    private static final double MISSING_SHARE = 0.01;

    private final List<Meter> meters;
    private final MeasurementModel model;
    private final double[][] states = new double[POWER_FLOWS][];
    private final SplittableRandom random = new SplittableRandom(1);
    private final int rowsPerFlow;
    private final boolean drops;
    private final int[] attacked;
    private final double[] state;
    private final double[] row;
    private long rows;

    /** {@code workload} may hold the words {@code pmu}, {@code missing} and {@code attacked}. */
    SimulatedFeed(Setup setup, String workload) {
        meters = setup.meters();
        model = new Layout(setup, Layout.Origin.REFERENCE_BUS).newModel();
        rowsPerFlow = workload.contains("pmu") ? PHASOR_ROWS_PER_POWER_FLOW : 1;
        drops = workload.contains("missing");
        attacked = random.ints(0, meters.size())
                .distinct()
                .limit(workload.contains("attacked") ? ATTACKED_METERS : 0)
                .toArray();
        state = new double[model.layout().states()];
        row = new double[meters.size()];
        int buses = setup.grid().buses().size();
        Simulation simulation = Scenario.of(setup).start(1);
        for (int flow = 0; flow < states.length; flow++) {
            simulation.next();
            Estimate truth = simulation.truth();
            states[flow] = IntStream.range(0, state.length)
                    .mapToDouble(index -> index < buses ? truth.angle(index) : truth.magnitude(index - buses))
                    .toArray();
        }
    }

    Set<Meter> attacked() {
        return Arrays.stream(attacked).mapToObj(meters::get).collect(Collectors.toSet());
    }

    double[] next() {
        double[] from = states[Workloads.backAndForthIndex(rows / rowsPerFlow, states.length)];
        double[] to = states[Workloads.backAndForthIndex(rows / rowsPerFlow + 1, states.length)];
        double share = (double) (rows++ % rowsPerFlow) / rowsPerFlow;
        for (int index = 0; index < state.length; index++) {
            state[index] = from[index] + share * (to[index] - from[index]);
        }
        model.evaluate(state, row);
        for (int index = 0; index < row.length; index++) {
            Meter meter = meters.get(index);
            double reading = row[index] + meter.sigma() * random.nextGaussian();
            reading = meter.quantity().isAngle() ? Angles.wrap(reading + rows * TURN_PER_ROW) : reading;
            row[index] = drops && random.nextDouble() < MISSING_SHARE ? Double.NaN : reading;
        }
        // Half are biased by 10σ, and half are jammed by as much.
        for (int index = 0; index < attacked.length && rows >= ATTACK_START; index++) {
            row[attacked[index]] +=
                    10 * meters.get(attacked[index]).sigma() * (index % 2 == 0 ? 1 : random.nextGaussian());
        }
        return row;
    }
}
