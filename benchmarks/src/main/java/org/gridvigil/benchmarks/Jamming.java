package org.gridvigil.benchmarks;

import java.util.concurrent.TimeUnit;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.simulation.Attack;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * Algorithm 1 on IEEE 118 under jamming. Its threshold is never reached, so the second filter is never reset. With a
 * few jammed meters that filter needs low-rank updates, and with many it needs a covariance of its own. The least
 * jamming variance is set so high that no clean meter is classed as jammed.
 */
@State(Scope.Thread)
@Fork(1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class Jamming {
    @Param({"1", "3", "50"})
    public int jammed;

    private Simulation simulation;
    private Detector detector;
    private Interval interval;

    @org.openjdk.jmh.annotations.Setup
    public void prepare() {
        Setup setup = Workloads.setup("case118/unit").toBuilder()
                .parameter("h", 1e300)
                .parameter("jam-variance", 0.01)
                .build();
        simulation = Scenario.of(setup)
                .with(Attack.parse("jamming:sigmas=20,count=" + jammed))
                .start(1);
        detector = Detectors.create(Detectors.named("hybrid-cusum"), setup);
    }

    @org.openjdk.jmh.annotations.Setup(Level.Invocation)
    public void draw() {
        interval = simulation.next();
    }

    @Benchmark
    public boolean hybridCusum() {
        return detector.update(interval);
    }
}
