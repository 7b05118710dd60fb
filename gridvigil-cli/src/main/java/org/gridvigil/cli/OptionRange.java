package org.gridvigil.cli;

import org.gridvigil.BadInputException;

/** Checks that an option's value is within its range. */
final class OptionRange {
    private OptionRange() {}

    static void require(String option, long value, long min, long max) {
        if (value < min || value > max) {
            throw new BadInputException(option + " is " + value + ". Give a number "
                    + (max == Long.MAX_VALUE ? "of at least " + min : "from " + min + " to " + max) + ".");
        }
    }
}
