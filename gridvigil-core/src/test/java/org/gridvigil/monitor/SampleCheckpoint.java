package org.gridvigil.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.TestGrids;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;

/**
 * The set-ups of the stored checkpoints. Between them they have every part that a detector saves. The samples were made
 * with exactly these values, so never change one.
 */
enum SampleCheckpoint {
    /** Five rows a frame, saved inside an interval, during jamming of all meters and a data loss. */
    SCATTER("vigil", () -> linear().build()),

    /** AC with a status meter, saved with a branch open against its status and two meters attacked. */
    SCADA("vigil", () -> {
        List<Meter> meters = new ArrayList<>(Metering.scada(grid(), 0.01));
        meters.add(Meter.named("S:" + grid().branchName(0), grid(), 0.01));
        return Setup.builder(grid(), meters).build();
    }),

    /** Phasors, saved during a false angle. */
    PHASORS(
            "vigil",
            () -> Setup.builder(grid(), Metering.phasors(grid(), 0.003)).build()),

    /** A baseline with correlated noise, and a number that Java 17 and Java 19 print differently. */
    BASELINE("vigil", SampleCheckpoint::withBaseline),

    /** The same, saved on Java 21. */
    BASELINE_JAVA21("vigil", SampleCheckpoint::withBaseline),

    PAPER(
            "hybrid-stealth",
            () -> linear().parameter("h", 25).parameter("window", 40).build()),
    COMPARISON("euclidean", () -> linear().parameter("h", 0.6).build()),
    RESIDUAL(
            "residual",
            () -> Setup.builder(grid(), Metering.scada(grid(), 0.01)).build()),

    /** A user's detector, which saves bare values before and after a built-in one that it wraps. */
    WRAPPER(
            WrappingDetector.class.getName(),
            () -> Setup.builder(grid(), Metering.activePower(grid(), 0.01)).build());

    private final String detector;
    private final Supplier<Setup> setup;

    SampleCheckpoint(String detector, Supplier<Setup> setup) {
        this.detector = detector;
        this.setup = setup;
    }

    DetectorFactory detector() {
        return Detectors.named(detector);
    }

    Setup setup() {
        return setup.get();
    }

    String fileName() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * Returns an event as the samples store it. Sizes have four digits, which every processor agrees on. The tests that
     * fired are left out, because a new test may join them and the incident is still the same.
     */
    static String describe(Event event) {
        Finding finding = event.finding();
        List<String> meters = finding.meters().stream()
                .map(accused -> String.format(
                        Locale.ROOT,
                        "%s %s %.4g %.4g %d",
                        accused.meter().id(),
                        accused.attack(),
                        accused.bias(),
                        accused.variance(),
                        accused.group()))
                .toList();
        return Stream.of(
                        event.type(),
                        event.incident(),
                        event.step(),
                        finding.kind(),
                        finding.since(),
                        meters,
                        finding.branches(),
                        finding.buses(),
                        finding.note())
                .map(Object::toString)
                .collect(Collectors.joining(" | "))
                .strip();
    }

    private static Grid grid() {
        return TestGrids.meshed(8, 1);
    }

    private static Setup.Builder linear() {
        return TestGrids.fullyMetered(grid(), ModelKind.UNIT).samples(5).processSigma(0.005);
    }

    private static Setup withBaseline() {
        List<Meter> meters = Metering.activePower(grid(), 0.01);
        Baseline.Habit habit =
                new Baseline.Habit(0x1p-24, 1.0001, 0.0101, 0.01, new Baseline.Residual(0.6, 1.5, 2, 0.25, 0));
        Baseline baseline = new Baseline(
                meters.stream().collect(Collectors.toMap(Meter::id, meter -> habit)),
                Map.of(grid().branchName(1), new Baseline.Correction(1, 1.001, 1, 1)),
                500);
        return Setup.builder(grid(), meters).baseline(baseline).build();
    }
}
