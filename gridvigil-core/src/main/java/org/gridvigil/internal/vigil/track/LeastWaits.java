package org.gridvigil.internal.vigil.track;

import org.gridvigil.detect.Setup;
import org.gridvigil.internal.vigil.residual.MeterTolerances;

/** How long a suspect is held back before it is reported, however large its error is. */
public final class LeastWaits {
    private final AlarmConfirmation confirmation;

    /** Takes the set-up with its baseline's corrections. */
    public LeastWaits(Setup setup, MeterTolerances tolerances) {
        confirmation =
                new AlarmConfirmation(setup, tolerances, new NetworkChanges(setup.grid(), "switchings"), notice -> {});
    }

    /** Returns the frames from the start of a meter's error until it can be reported. */
    public int frames(int meter) {
        return confirmation.leastWait(meter);
    }
}
