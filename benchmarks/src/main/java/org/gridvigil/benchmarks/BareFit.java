package org.gridvigil.benchmarks;

import java.util.concurrent.TimeUnit;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.Observability;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.sparse.GainMatrix;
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
 * A lower bound for any estimator's work on a frame: HᵀWz, two triangular solves with a ready factor, and the
 * residuals.
 */
@State(Scope.Thread)
@Fork(1)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class BareFit {
    @Param("case9241pegase/dc")
    public String workload = "";

    private SimulatedFeed feed;
    private GainMatrix gain;
    private double[] row = {};

    @org.openjdk.jmh.annotations.Setup
    public void prepare() {
        Setup setup = Workloads.setup(workload);
        feed = new SimulatedFeed(setup, workload);
        gain = Observability.nominalGain(new Layout(setup, Layout.Origin.REFERENCE_BUS), setup.meters());
    }

    @org.openjdk.jmh.annotations.Setup(Level.Invocation)
    public void draw() {
        row = feed.next();
    }

    @Benchmark
    public double[] fit() {
        gain.project(row);
        return row;
    }
}
