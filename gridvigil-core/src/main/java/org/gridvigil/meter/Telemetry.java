package org.gridvigil.meter;

import org.gridvigil.BadInputException;

/**
 * How a meter's readings reach the control centre, as far as the user has stated it.
 *
 * @param device the RTU or PMU that sends them, or empty. Meters that name none belong to their bus.
 * @param deadband a new value is sent only when it differs from the last by this much, per unit or in radians; or 0
 * @param accuracy the standard deviation of further noise, as a share of the reading; or 0
 */
public record Telemetry(String device, double deadband, double accuracy) {
    /** Nothing is stated. */
    public static final Telemetry UNSTATED = new Telemetry("", 0, 0);

    /** Refuses a negative deadband, and an accuracy outside 0 to 1. */
    public Telemetry {
        if (!(deadband >= 0) || Double.isInfinite(deadband)) {
            throw new BadInputException("the deadband is " + deadband + ". Give 0 or a positive number.");
        }
        if (!(accuracy >= 0 && accuracy < 1)) {
            throw new BadInputException(
                    "the accuracy is " + accuracy + ". Give a share of the reading below 1, such as 0.005 for 0.5%.");
        }
    }
}
