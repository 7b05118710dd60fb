package org.gridvigil.io.internal.guess;

import org.gridvigil.meter.Site;
import org.gridvigil.meter.Unit;

/** What a column's name says of it. */
sealed interface Guess {
    /** A meter; {@code caveat} is what the user should check, or empty. */
    record Known(Site site, Unit unit, double scale, String caveat) implements Guess {}

    /** No meter, and why. */
    record Unknown(String reason) implements Guess {}
}
