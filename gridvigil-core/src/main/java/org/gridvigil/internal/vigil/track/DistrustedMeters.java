package org.gridvigil.internal.vigil.track;

import java.util.BitSet;
import java.util.List;

/**
 * What tracking hands to recovery while an attack is open.
 *
 * @param incident the attack's key
 * @param dropped the suspects that say nothing of the state, because they are frozen or biased
 * @param alternatives meters that the fit still uses, although they may be the attacked ones in place of a suspect
 * @param overrun whether so many meters are attacked that the rest cannot be relied on
 * @param revised whether the suspects were reviewed or added to in this frame
 */
public record DistrustedMeters(
        long incident, BitSet dropped, List<Integer> alternatives, boolean overrun, boolean revised) {}
