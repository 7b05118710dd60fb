package org.gridvigil.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.Scenario;
import org.gridvigil.simulation.Simulation;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** A whole step on the paper's model, against Hipparchus's Kalman step alone on the same means. */
@State(Scope.Thread)
@Fork(3)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class SmallGrids {
    private static final int STEPS = 1000;

    /** A relative threshold that turns off Hipparchus's symmetry check. Its own rounding fails that check near zero. */
    private static final double ANY_ASYMMETRY = 10;

    @Param({"paper14", "case118/unit"})
    public String workload = "";

    private final List<double[][]> steps = new ArrayList<>();
    private final List<Means> means = new ArrayList<>();
    private Monitor stealth;
    private Monitor vigil;
    private LinearKalmanFilter<Means> peer;
    private long step;

    private record Means(RealVector getValue, RealMatrix getCovariance)
            implements org.hipparchus.filtering.kalman.Measurement {
        @Override
        public double getTime() {
            return 0;
        }
    }

    @org.openjdk.jmh.annotations.Setup
    public void prepare() {
        Setup setup = Workloads.setup(workload);
        int meters = setup.meters().size();
        RealMatrix noise = MatrixUtils.createRealIdentityMatrix(meters)
                .scalarMultiply(Paper14.SIGMA * Paper14.SIGMA / setup.samples());
        Simulation simulation = Scenario.of(setup).start(2);
        while (steps.size() < STEPS) {
            Interval interval = simulation.next();
            double[][] rows = new double[setup.samples()][meters];
            IntStream.range(0, rows.length).forEach(row -> interval.copyRow(row, rows[row]));
            steps.add(rows);
            means.add(new Means(
                    MatrixUtils.createRealVector(IntStream.range(0, meters)
                            .mapToDouble(meter -> Arrays.stream(rows)
                                    .mapToDouble(row -> row[meter])
                                    .average()
                                    .orElseThrow())
                            .toArray()),
                    noise));
        }
        stealth = new Monitor(setup, Detectors.named("hybrid-stealth"), event -> {});
        vigil = new Monitor(setup, Detectors.named("vigil"), event -> {});
        peer = peer(new Layout(setup, Layout.Origin.REFERENCE_BUS));
    }

    private static LinearKalmanFilter<Means> peer(Layout layout) {
        int[] states = IntStream.range(0, layout.states())
                .filter(state -> !layout.isPinned(state))
                .toArray();
        RealMatrix full = MatrixUtils.createRealMatrix(layout.meters(), layout.states());
        double[] jacobian = layout.newModel().jacobian();
        for (int meter = 0; meter < layout.meters(); meter++) {
            for (int entry = layout.pattern().start(meter);
                    entry < layout.pattern().end(meter);
                    entry++) {
                full.setEntry(meter, layout.pattern().column(entry), jacobian[entry]);
            }
        }
        RealMatrix identity = MatrixUtils.createRealIdentityMatrix(states.length);
        LinearEvolution evolution = new LinearEvolution(
                identity,
                null,
                null,
                identity.scalarMultiply(Paper14.PROCESS_SIGMA * Paper14.PROCESS_SIGMA),
                full.getSubMatrix(IntStream.range(0, layout.meters()).toArray(), states));
        return new LinearKalmanFilter<>(
                new CholeskyDecomposer(ANY_ASYMMETRY, 1e-15),
                measurement -> evolution,
                new ProcessEstimate(0, MatrixUtils.createRealVector(states.length), identity));
    }

    @Benchmark
    public ProcessEstimate hipparchus() {
        return peer.estimationStep(means.get(Workloads.backAndForthIndex(step++, STEPS)));
    }

    @Benchmark
    public void hybridStealth() {
        feed(stealth);
    }

    @Benchmark
    public void vigil() {
        feed(vigil);
    }

    private void feed(Monitor monitor) {
        for (double[] row : steps.get(Workloads.backAndForthIndex(step++, STEPS))) {
            monitor.accept("", row);
        }
    }
}
