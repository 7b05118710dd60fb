package org.gridvigil.internal.learning;

/**
 * One value that a history can correct. Each is 0 if the files are right.
 *
 * @param element the position of its meter, its equation, its branch or, for a shunt, its bus
 */
record Parameter(Kind kind, int element) {
    /** What is corrected, with the prior of its errors: nearly all are small and Gaussian, and a few are gross. */
    enum Kind {
        /** What is taken off a scaled reading. Its sizes are in the meter's sigmas. */
        OFFSET(1, 1e-3, 20),
        /** The factor on a raw reading, less 1. A class 0.5 instrument transformer is right to 0.5%. */
        GAIN(0.005, 1e-2, 0.7),
        /** The logarithm of a factor, as for the next three. A resistance also changes with the temperature. */
        RESISTANCE(0.05, 3e-3, 0.5),
        REACTANCE(0.03, 1e-2, 0.2),
        CHARGING(0.05, 3e-3, 0.7),
        /** A ratio is known far better than an impedance, unless the file has the tap at another position. */
        TAP(0.002, 5e-2, 0.03),
        /** Radians. Like a shunt, it is either right or at another position. */
        SHIFT(1e-5, 2e-3, 0.1),
        /** Per unit. */
        SHUNT(1e-5, 3e-2, 0.2),
        /** Per unit: the injection at a bus that the grid file has no load for. */
        LOAD(1e-5, 1e-2, 0.1);

        /** The standard deviation of a usual error. */
        final double usualSize;

        /** The share of the errors that are gross. */
        final double grossShare;

        /** The scale of a gross error. */
        final double grossSize;

        Kind(double usualSize, double grossShare, double grossSize) {
            this.usualSize = usualSize;
            this.grossShare = grossShare;
            this.grossSize = grossSize;
        }

        boolean isOfMeter() {
            return this == OFFSET || this == GAIN;
        }

        boolean isFactor() {
            return this == RESISTANCE || this == REACTANCE || this == CHARGING || this == TAP;
        }

        /** Returns whether it is 0 unless it is gross. A baseline has no place for it, so the detector finds it anew. */
        boolean isUsuallyExact() {
            return this == SHIFT || this == SHUNT || this == LOAD;
        }
    }
}
