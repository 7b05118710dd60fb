package org.gridvigil.internal.vigil.screen;

import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.DeadbandLearner;
import org.gridvigil.internal.estimation.FrameReader;

/**
 * What the screen knows of meters and whole devices that repeat their values. It is a live view: the next frame changes
 * it.
 */
public final class HeldValues {
    private final Devices devices;
    private final DeadbandLearner deadbands;
    private final FrozenMeterDetector frozenMeters;
    private final boolean mayHold;
    private double[] readings = new double[0];

    HeldValues(Setup setup, FrozenMeterDetector frozenMeters) {
        this.frozenMeters = frozenMeters;
        devices = new Devices(setup);
        deadbands = new DeadbandLearner(setup);
        mayHold = FrameReader.rowsPerFrame(setup) == 1 && !hadNoDeadbands(setup);
    }

    /** If a history showed no deadbands, repeats come from rounding, which the learned noise covers. */
    private static boolean hadNoDeadbands(Setup setup) {
        return setup.meters().stream().allMatch(meter -> meter.telemetry().deadband() == 0)
                && setup.baseline()
                        .map(Baseline::routine)
                        .filter(routine -> routine.deadbands().isEmpty()
                                && routine.unlearnedMeters().isEmpty())
                        .isPresent();
    }

    /** A frame of several rows assumes white noise, so no deadband is learned there. */
    void add(double[] row) {
        readings = row;
        if (mayHold) {
            deadbands.add(row);
        }
    }

    public Devices devices() {
        return devices;
    }

    /** Returns whether any meter has a deadband. */
    public boolean anyDeadband() {
        return mayHold && deadbands.anyHolding();
    }

    /** Returns a meter's deadband, per unit, or 0. */
    public double deadband(int meter) {
        return mayHold ? deadbands.band(meter) : 0;
    }

    /** Returns in how many of the latest rows a meter has repeated its value. */
    public int heldRows(int meter) {
        return frozenMeters.repeatedRows(meter);
    }

    /**
     * Returns in how many of the latest rows all of a device's meters have repeated their values. A meter that is idle or
     * has no reading does not count. It is 0 for a lone meter with no deadband, which is frozen and not stale.
     */
    public int heldRowsOfDevice(int device) {
        int least = Integer.MAX_VALUE;
        int counted = 0;
        for (int meter : devices.metersOf(device)) {
            if (!Double.isNaN(readings[meter]) && (readings[meter] != 0 || heldRows(meter) > 0)) {
                least = Math.min(least, heldRows(meter));
                counted += deadband(meter) > 0 ? 2 : 1;
            }
        }
        return counted < 2 ? 0 : least;
    }

    /** Returns whether a frozen meter's whole device has been holding for about as long, so that the device is stale. */
    public boolean isInStaleDevice(int meter) {
        int device = devices.of(meter);
        return device >= 0 && heldRowsOfDevice(device) > heldRows(meter) / 2;
    }

    void archive(Archive archive) {
        deadbands.archive(archive);
    }
}
