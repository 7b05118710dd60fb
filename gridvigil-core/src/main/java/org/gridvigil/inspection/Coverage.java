package org.gridvigil.inspection;

import java.util.List;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.Observability;

/** What a set-up's meters see when all of them report. */
public final class Coverage {
    private Coverage() {}

    /** Returns the positions of the buses whose state the meters do not determine. */
    public static List<Integer> unobservedBuses(Setup setup) {
        return Observability.unobservedBuses(setup);
    }
}
