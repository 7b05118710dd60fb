package org.gridvigil.io.internal.recording;

import java.util.List;
import org.gridvigil.meter.Meter;

/** A recording's column. Its number times {@code scale}, plus {@code offset}, is a reading in its meter's unit. */
public record Channel(Meter meter, double scale, double offset) {
    public Channel(Meter meter, double scale) {
        this(meter, scale, 0);
    }

    public static List<Meter> meters(List<Channel> channels) {
        return channels.stream().map(Channel::meter).toList();
    }

    public static List<Channel> unscaled(List<Meter> meters) {
        return meters.stream().map(meter -> new Channel(meter, 1)).toList();
    }

    public Channel withMeter(Meter newMeter) {
        return new Channel(newMeter, scale, offset);
    }

    /** Returns how much a reading changes, per unit or in radians, when the column's number rises by 1. */
    public double perUnit() {
        return scale / meter.base();
    }

    /** Returns the reading, per unit or in radians, for a number in the column. */
    public double toReading(double number) {
        return number * perUnit() + offset / meter.base();
    }

    /** Returns the number that stands in the column for a reading. */
    public double toNumber(double reading) {
        return (reading - offset / meter.base()) / perUnit();
    }
}
