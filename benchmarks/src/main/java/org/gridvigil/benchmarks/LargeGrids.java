package org.gridvigil.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Setup;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.monitor.Summary;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A whole step of {@code vigil} under a moving load, each one timed. */
@State(Scope.Thread)
@Fork(1)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class LargeGrids {
    static final List<String> SCALING =
            List.of("case118", "case300", "case1354pegase", "case_ACTIVSg2000", "case9241pegase", "case_ACTIVSg10k");

    private static final int STEPS_TO_SETTLE = 200;

    @Param({
        "case118/dc",
        "case300/dc",
        "case1354pegase/dc",
        "case_ACTIVSg2000/dc",
        "case9241pegase/dc",
        "case_ACTIVSg10k/dc",
        "case118/ac",
        "case300/ac",
        "case1354pegase/ac",
        "case_ACTIVSg2000/ac",
        "case9241pegase/ac",
        "case_ACTIVSg10k/ac",
        "case9241pegase/dc/missing",
        "case9241pegase/dc/attacked",
        "case9241pegase/dc/missing+attacked",
        "case1354pegase/ac/attacked",
        "case9241pegase/ac/attacked",
        "case_ACTIVSg10k/pmu",
        "case_ACTIVSg10k/pmu/attacked"
    })
    public String workload = "";

    private SimulatedFeed feed;
    private Monitor monitor;
    private final List<Event> events = new ArrayList<>();
    private double[] row = {};

    @org.openjdk.jmh.annotations.Setup
    public void prepare() {
        Setup setup = Workloads.setup(workload);
        feed = new SimulatedFeed(setup, workload);
        monitor = new Monitor(setup, Detectors.named(Detectors.DEFAULT), events::add);
        // The steps that find an attack are measured apart, by OneMinuteRun.
        for (int step = 0; step < SimulatedFeed.ATTACK_START + STEPS_TO_SETTLE; step++) {
            monitor.accept("", feed.next());
        }
    }

    @org.openjdk.jmh.annotations.Setup(Level.Invocation)
    public void draw() {
        row = feed.next();
    }

    @Benchmark
    public void vigil() {
        monitor.accept("", row);
    }

    /** Fails if the detector missed the attack or alarmed on clean data, because its speed would then mean nothing. */
    @TearDown
    public void check() {
        Summary summary = monitor.finish();
        Set<Meter> named = events.stream()
                .skip(Math.max(0, events.size() - 1))
                .flatMap(last -> last.finding().meters().stream())
                .map(Accusation::meter)
                .collect(Collectors.toSet());
        // With one current a branch some phasors are unchecked, and some are named in a group.
        boolean right = workload.contains("pmu")
                ? 2 * named.stream().filter(feed.attacked()::contains).count()
                        >= feed.attacked().size()
                : named.equals(feed.attacked());
        if (summary.incidents() != (feed.attacked().isEmpty() ? 0 : 1) || !right) {
            throw new IllegalStateException(workload + " ended with " + summary);
        }
    }
}
