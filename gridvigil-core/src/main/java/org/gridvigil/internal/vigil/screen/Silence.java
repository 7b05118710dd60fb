package org.gridvigil.internal.vigil.screen;

import java.util.BitSet;
import java.util.List;

/**
 * The meters that have sent nothing for too long. The next step overwrites the list and the set.
 *
 * @param newlySilent those that became silent in this step
 * @param silent all of them
 * @param minSteps the fewest steps without a reading that count as silence
 */
public record Silence(List<SilentMeter> newlySilent, BitSet silent, int minSteps) {
    /** A meter, and the first step in which it had no reading. */
    public record SilentMeter(int meter, long since) {}
}
