package org.gridvigil.benchmarks;

import java.util.Arrays;
import org.gridvigil.detect.Setup;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;

/**
 * A minute of frames at 60 a second, each one timed. It includes the attack's onset, which the JMH benchmarks pass
 * before they start to measure.
 *
 * @param longestWait the longest delay from a frame to its result, queueing included, in milliseconds
 * @param heap the live megabytes at the end, the feed's included
 */
record OneMinuteRun(double framesPerSecond, double percentile99, double longest, double longestWait, double heap) {
    private static final int FRAMES = 3600;
    private static final double FRAME_MILLIS = 1000.0 / 60;
    private static final int WARM_UP_FRAMES = 300;

    static OneMinuteRun of(String workload) {
        Setup setup = Workloads.setup(workload);
        time(newMonitor(setup), new SimulatedFeed(setup, workload), WARM_UP_FRAMES);
        Monitor monitor = newMonitor(setup);
        double[] times = time(monitor, new SimulatedFeed(setup, workload), FRAMES);
        double wait = 0;
        double longestWait = 0;
        for (double time : times) {
            wait = Math.max(0, wait - FRAME_MILLIS) + time;
            longestWait = Math.max(longestWait, wait);
        }
        double heap = Endurance.liveMegabytes();
        // This later use keeps the monitor from being collected before the heap is measured.
        monitor.finish();
        Arrays.sort(times);
        return new OneMinuteRun(
                1000.0 * FRAMES / Arrays.stream(times).sum(),
                times[FRAMES * 99 / 100],
                times[FRAMES - 1],
                longestWait,
                heap);
    }

    private static Monitor newMonitor(Setup setup) {
        return new Monitor(setup, Detectors.named(Detectors.DEFAULT), event -> {});
    }

    /** Returns the milliseconds of {@code frames} frames from the attack's start on. */
    private static double[] time(Monitor monitor, SimulatedFeed feed, int frames) {
        double[] times = new double[frames];
        for (int frame = 1 - SimulatedFeed.ATTACK_START; frame < frames; frame++) {
            double[] row = feed.next();
            long start = System.nanoTime();
            monitor.accept("", row);
            times[Math.max(0, frame)] = (double) (System.nanoTime() - start) / 1e6;
        }
        return times;
    }
}
