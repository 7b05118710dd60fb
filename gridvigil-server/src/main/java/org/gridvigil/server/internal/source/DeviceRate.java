package org.gridvigil.server.internal.source;

import java.time.Duration;

/** Finds the rate at which live devices make rows. */
public final class DeviceRate {
    /** Frames a second that are assumed if no device has answered: one frame for each cycle of a 60 Hz grid. */
    private static final double DEFAULT_RATE = 60;

    /** How long to wait for the devices' configuration frames. A device that is down must not prevent the start. */
    private static final Duration MAX_WAIT = Duration.ofSeconds(3);

    private DeviceRate() {}

    /** Waits briefly for the devices, and returns the seconds between the frames of the fastest that has answered. */
    public static double rowSeconds(PmuConnections devices) throws InterruptedException {
        return 1
                / devices.configurations(MAX_WAIT).stream()
                        .mapToDouble(
                                configuration -> configuration.reportingRate().rate())
                        .max()
                        .orElse(DEFAULT_RATE);
    }
}
