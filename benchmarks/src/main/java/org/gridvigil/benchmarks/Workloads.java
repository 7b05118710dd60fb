package org.gridvigil.benchmarks;

import java.nio.file.Path;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.grid.Paper14;
import org.gridvigil.meter.Metering;

/** The set-ups that are measured, by name. */
final class Workloads {
    private static final double SIGMA = 0.01;
    private static final double PMU_SIGMA = 0.002;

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
            case "dc" -> Setup.builder(grid, Metering.activePower(grid, SIGMA)).build();
            case "ac" -> Setup.builder(grid, Metering.scada(grid, SIGMA)).build();
            case "pmu" -> Setup.builder(grid, Metering.phasors(grid, PMU_SIGMA)).build();
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** Returns the position in a list that is walked forth and back, so that the state never jumps. */
    static int forthAndBack(long step, int size) {
        return size - 1 - Math.abs(size - 1 - (int) (step % (2L * (size - 1))));
    }
}
