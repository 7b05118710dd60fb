package org.gridvigil.io.internal.recording;

import java.util.List;
import org.gridvigil.meter.Meter;

/** A recording's column: the meter that it belongs to, and the factor that brings its numbers to the meter's unit. */
public record Channel(Meter meter, double scale) {
    public static List<Meter> meters(List<Channel> channels) {
        return channels.stream().map(Channel::meter).toList();
    }

    public static List<Channel> unscaled(List<Meter> meters) {
        return meters.stream().map(meter -> new Channel(meter, 1)).toList();
    }

    /** Returns the factor that converts the column's numbers to per unit or to radians. */
    public double perUnit() {
        return scale / meter.base();
    }
}
