package org.gridvigil.benchmarks;

import java.util.Arrays;
import org.gridvigil.detect.Setup;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;

/** The steps in which an attack is found and diagnosed, which a steady benchmark has behind it when it starts to measure. */
final class AttackOnset {
    static final int STEPS = 1000;

    private AttackOnset() {}

    /** Returns the sorted milliseconds of an attack's first steps, in the second of two runs, once the code is compiled. */
    static double[] times(String workload) {
        Setup setup = Workloads.setup(workload);
        double[] times = new double[Feed.ATTACK_START - 1 + STEPS];
        for (int run = 0; run < 2; run++) {
            Feed feed = new Feed(setup, workload);
            Monitor monitor = new Monitor(setup, Detectors.named(Detectors.DEFAULT), event -> {});
            for (int step = 0; step < times.length; step++) {
                double[] row = feed.next();
                long start = System.nanoTime();
                monitor.accept("", row);
                times[step] = (double) (System.nanoTime() - start) / 1e6;
            }
        }
        return Arrays.stream(times).skip(Feed.ATTACK_START - 1).sorted().toArray();
    }
}
