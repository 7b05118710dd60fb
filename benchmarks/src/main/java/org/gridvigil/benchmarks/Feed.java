package org.gridvigil.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Angles;
import org.gridvigil.meter.Meter;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** Endless rows of a moving load: true values from power flows made beforehand, and fresh noise for every row. */
final class Feed {
    private static final int POWER_FLOWS = 100;

    /** 0.05 Hz off nominal, at 60 frames a second. */
    private static final double TURN_PER_ROW = 2 * Math.PI * 0.05 / 60;

    private static final int ATTACKED_METERS = 20;
    private static final int ATTACK_START = 100;
    private static final double MISSING_SHARE = 0.01;

    private final List<Meter> meters;
    private final float[][] truths = new float[POWER_FLOWS][];
    private final SplittableRandom random = new SplittableRandom(1);
    private final boolean drops;
    private final int[] attacked;
    private final double[] row;
    private long rows;

    /** {@code trouble} may hold the words {@code missing} and {@code attacked}. */
    Feed(Setup setup, String trouble) {
        meters = setup.meters();
        drops = trouble.contains("missing");
        attacked = random.ints(0, meters.size())
                .distinct()
                .limit(trouble.contains("attacked") ? ATTACKED_METERS : 0)
                .toArray();
        row = new double[meters.size()];
        Simulation simulation = Scenario.of(setup).start(1);
        for (int flow = 0; flow < truths.length; flow++) {
            simulation.next();
            truths[flow] = new float[row.length];
            for (int meter = 0; meter < row.length; meter++) {
                truths[flow][meter] = (float) simulation.truth().reading(meter);
            }
        }
    }

    double[] next() {
        float[] truth = truths[Workloads.forthAndBack(rows++, truths.length)];
        for (int index = 0; index < row.length; index++) {
            Meter meter = meters.get(index);
            double reading = truth[index] + meter.sigma() * random.nextGaussian();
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
