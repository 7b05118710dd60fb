package org.gridvigil.internal.model;

import java.util.List;

/**
 * The part of a split bus that has a voltage of its own. To the rest of the model it looks like an ideal transformer
 * between the bus and these branches, so the state needs no further bus. An injection meter at the bus reads both parts.
 *
 * @param branches those that end at this part
 * @param ratio its voltage's magnitude over the bus's
 * @param angle radians by which its voltage leads the bus's
 */
public record BusSection(int bus, List<Integer> branches, double ratio, double angle) {
    /** Returns this section at another voltage. */
    public BusSection at(double newRatio, double newAngle) {
        return new BusSection(bus, branches, newRatio, newAngle);
    }
}
