package org.gridvigil.benchmarks;

import java.nio.file.Path;
import java.util.List;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Metering;

/** The set-ups that are measured, by name. */
final class Workloads {
    private static final double SIGMA = 0.01;
    private static final double PMU_SIGMA = 0.002;
    // The command line's default at 60 frames a second. With a million intervals, a run would meet a false alarm.
    private static final double THIRTY_DAYS_OF_FRAMES = 30 * 86_400 * 60.0;

    private Workloads() {}

    static Path caseFile(String name) {
        return Path.of(System.getProperty("gridvigil.cases"), name + ".m");
    }

    /** Takes {@code paper14}, or a case file's name and one of {@code unit}, {@code dc}, {@code ac} and {@code pmu}. */
    static Setup setup(String name) {
        if (name.equals(Paper14.NAME)) {
            return Paper14.setup();
        }
        String[] parts = name.split("/", -1);
        Grid grid = Grids.read(caseFile(parts[0]));
        return switch (parts[1]) {
            case "unit" ->
                Paper14.builder(grid, Metering.activePower(grid, SIGMA)).build();
            case "dc" -> forThirtyDays(grid, Metering.activePower(grid, SIGMA));
            case "ac" -> forThirtyDays(grid, Metering.scada(grid, SIGMA));
            case "pmu" -> forThirtyDays(grid, Metering.phasors(grid, PMU_SIGMA));
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static Setup forThirtyDays(Grid grid, List<Meter> meters) {
        return Setup.builder(grid, meters)
                .falseAlarmPeriod(THIRTY_DAYS_OF_FRAMES)
                .build();
    }

    /** Returns the position in a list that is walked forth and back, so that the state never jumps. */
    static int backAndForthIndex(long step, int size) {
        return size - 1 - Math.abs(size - 1 - (int) (step % (2L * (size - 1))));
    }
}
