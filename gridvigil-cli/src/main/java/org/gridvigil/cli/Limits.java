package org.gridvigil.cli;

import org.gridvigil.BadInputException;

/** Range checks of options. */
final class Limits {
    private Limits() {}

    static void require(String option, long value, long least, long most) {
        if (value < least || value > most) {
            throw new BadInputException(option + " is " + value + ". Give a number "
                    + (most == Long.MAX_VALUE ? "of at least " + least : "from " + least + " to " + most) + ".");
        }
    }
}
