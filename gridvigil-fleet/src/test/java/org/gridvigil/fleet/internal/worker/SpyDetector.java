package org.gridvigil.fleet.internal.worker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;

/** Makes detectors that never alarm, and records each row that they get, such as "gap [1.0, NaN]". */
final class SpyDetector implements DetectorFactory {
    /** A first reading at which the detector throws an exception. */
    static final int CRASH = 999;

    private final List<String> rows = new ArrayList<>();

    private boolean failsToRestore;

    /** Makes the detectors behave like a plug-in that cannot read what its earlier version saved. */
    void failToRestore() {
        failsToRestore = true;
    }

    List<String> rows() {
        return rows;
    }

    @Override
    public String name() {
        return "spy";
    }

    @Override
    public boolean needsCalibration() {
        return false;
    }

    @Override
    public Detector create(Setup setup) {
        return new Detector() {
            @Override
            public boolean update(Interval interval) {
                double[] readings = new double[setup.meters().size()];
                for (int row = 0; row < interval.rows(); row++) {
                    interval.copyRow(row, readings);
                    if (readings[0] == CRASH) {
                        throw new IllegalStateException("crashed on purpose");
                    }
                    rows.add((interval.followsGap(row) ? "gap " : "") + Arrays.toString(readings));
                }
                return false;
            }

            @Override
            public List<Statistic> statistics() {
                return List.of();
            }

            @Override
            public void archive(Archive archive) {
                if (failsToRestore && archive.isRestoring()) {
                    throw new IllegalStateException("unknown layout");
                }
            }
        };
    }
}
