package org.gridvigil.fleet.internal.worker;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.io.internal.config.ThresholdSearch;
import org.gridvigil.wording.internal.Setting;

/** Lets a worker's areas with the same configuration and columns share one threshold simulation. Thread-safe. */
public final class SharedThresholds {
    /** Readings between two false alarms. Simulating more would hold up the thread's other areas for minutes. */
    private static final double MAX_READINGS_PER_ALARM = 2.5e6;

    private record Key(MonitorConfig config, FrameColumns columns) {}

    private final ThresholdSearch search;
    private final Map<Key, Calibration> calibrations = new ConcurrentHashMap<>();

    public SharedThresholds(ThresholdSearch search) {
        this.search = search;
    }

    ThresholdSearch searchFor(MonitorConfig config, FrameColumns columns) {
        return (setup, detector) ->
                calibrations.computeIfAbsent(new Key(config, columns), key -> calibrate(setup, detector));
    }

    private Calibration calibrate(Setup setup, DetectorFactory detector) {
        double readingsPerAlarm = setup.falseAlarmPeriod().orElseThrow()
                * setup.samples()
                * setup.meters().size();
        if (readingsPerAlarm > MAX_READINGS_PER_ALARM) {
            throw new BadInputException("finding the threshold of " + detector.name()
                    + " would hold up other areas. Run 'gridvigil calibrate', add its " + Setting.PROFILE
                    + " to the area's options, and restart the workers.");
        }
        return search.calibrate(setup, detector);
    }
}
