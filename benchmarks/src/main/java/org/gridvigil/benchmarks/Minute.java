package org.gridvigil.benchmarks;

import java.util.Arrays;
import org.gridvigil.detect.Setup;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Monitor;

/**
 * A minute of frames at 60 a second, each one timed. It begins with the attack's onset, which a steady benchmark has
 * behind it when it starts to measure.
 *
 * @param longestWait the most by which a result would have trailed its frame, in milliseconds
 * @param heap the live megabytes at the end, the feed's included
 */
record Minute(double framesPerSecond, double tail, double longest, double longestWait, double heap) {
    private static final int FRAMES = 3600;
    private static final double FRAME_MILLIS = 1000.0 / 60;
    private static final int WARM_UP_FRAMES = 300;

    static Minute of(String workload) {
        Setup setup = Workloads.setup(workload);
        time(newMonitor(setup), new Feed(setup, workload), WARM_UP_FRAMES);
        Monitor monitor = newMonitor(setup);
        double[] times = time(monitor, new Feed(setup, workload), FRAMES);
        double wait = 0;
        double longestWait = 0;
        for (double time : times) {
            wait = Math.max(0, wait - FRAME_MILLIS) + time;
            longestWait = Math.max(longestWait, wait);
        }
        double heap = Endurance.liveMegabytes();
        // The monitor is part of the heap only while it is still in use.
        monitor.finish();
        Arrays.sort(times);
        return new Minute(
                1000.0 * FRAMES / Arrays.stream(times).sum(),
                times[FRAMES * 99 / 100],
                times[FRAMES - 1],
                longestWait,
                heap);
    }

    private static Monitor newMonitor(Setup setup) {
        return new Monitor(setup, Detectors.named(Detectors.DEFAULT), event -> {});
    }

    /** Returns the milliseconds of so many frames from the attack's start on. */
    private static double[] time(Monitor monitor, Feed feed, int frames) {
        double[] times = new double[frames];
        for (int frame = 1 - Feed.ATTACK_START; frame < frames; frame++) {
            double[] row = feed.next();
            long start = System.nanoTime();
            monitor.accept("", row);
            times[Math.max(0, frame)] = (double) (System.nanoTime() - start) / 1e6;
        }
        return times;
    }
}
