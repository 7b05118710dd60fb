package org.gridvigil.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.ArrayList;
import java.util.List;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.io.report.Report;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;

/** The live heap of a monitor with a report, over ten million steps with an attack in every ten thousand. */
final class Endurance {
    private static final long STEPS = 10_000_000;

    private Endurance() {}

    /** Returns megabytes after each fifth of the run. */
    static List<Double> heaps() {
        Setup setup = Paper14.setup();
        Monitor monitor =
                new Monitor(setup, Detectors.named(Detectors.DEFAULT), new Report(setup, "", Detectors.DEFAULT));
        Simulation simulation = Scenario.of(setup)
                .with(Attack.parse("fdi:meters=P:1-2,bias=0.05,on=50,off=9950"))
                .start(1);
        double[] row = new double[setup.meters().size()];
        List<Double> heaps = new ArrayList<>();
        while (monitor.steps() < STEPS) {
            Interval interval = simulation.next();
            for (int index = 0; index < interval.rows(); index++) {
                interval.copyRow(index, row);
                monitor.accept("", row);
            }
            if (monitor.steps() % (STEPS / 5) == 0) {
                heaps.add(liveMegabytes());
            }
        }

        return heaps;
    }

    static double liveMegabytes() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return (double) memory.getHeapMemoryUsage().getUsed() / 1e6;
    }
}
