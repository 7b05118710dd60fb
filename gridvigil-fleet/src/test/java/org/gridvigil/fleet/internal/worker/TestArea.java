package org.gridvigil.fleet.internal.worker;

import java.util.List;
import java.util.function.Function;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.recording.Columns;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.MissingMarks;
import org.gridvigil.monitor.Detectors;

/** An area that needs no options file. */
record TestArea(
        Grid grid, Function<Heading, Columns> meters, int samples, DetectorFactory detector, boolean zeroInjections)
        implements Area {
    static final Grid IEEE14 = Grids.load("ieee14");
    static final double SIGMA = 0.01;
    static final double FALSE_ALARM_PERIOD = 1e6;

    /**
     * Returns an area whose columns are meter names. It uses no zero injections, like the release that wrote the
     * samples, so that its estimates are theirs to the last digit.
     */
    static TestArea of(Grid grid, int samples, DetectorFactory detector) {
        return new TestArea(
                grid, heading -> Columns.named(heading, grid, SIGMA, warning -> {}), samples, detector, false);
    }

    static TestArea ieee14(int samples) {
        return of(IEEE14, samples, Detectors.named("vigil"));
    }

    @Override
    public Columns columns(Heading heading) {
        return meters.apply(heading);
    }

    @Override
    public Setup setup(FrameColumns columns) {
        return Setup.builder(grid, Channel.meters(columns(columns).channels()))
                .samples(samples)
                .zeroInjections(zeroInjections)
                .falseAlarmPeriod(FALSE_ALARM_PERIOD)
                .build();
    }

    @Override
    public MissingMarks missing() {
        return new MissingMarks(List.of("-9999,0"));
    }
}
