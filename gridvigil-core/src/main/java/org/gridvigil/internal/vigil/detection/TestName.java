package org.gridvigil.internal.vigil.detection;

import java.util.Locale;

/** The tests that have a threshold, and so can raise false alarms. */
public enum TestName {
    METER_BIAS,
    METER_JAMMING,
    GRID_RESIDUAL,
    GRID_JAMMING,
    METER_JUMP,
    STATE_JUMP,
    FROZEN_VALUE,
    SILENCE;

    private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

    /** Returns the name that events and traces use. */
    public String label() {
        return label;
    }
}
