package org.gridvigil.internal.estimation;

/**
 * The current that a fit has at an ampere meter.
 *
 * @param angle radians ahead of its bus's voltage
 * @param error the standard deviation of its estimate, which is infinite if the fit left the meter out
 */
public record AmpereFlow(int meter, double magnitude, double angle, double error) {
    /** Returns the part in phase with the voltage, whose sign is the direction of the active power. */
    public double active() {
        return magnitude * Math.cos(angle);
    }
}
