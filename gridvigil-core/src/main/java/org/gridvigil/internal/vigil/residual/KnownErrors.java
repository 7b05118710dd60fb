package org.gridvigil.internal.vigil.residual;

import java.util.BitSet;
import java.util.List;

/**
 * The meters that tracking no longer trusts, which a fit must leave out or give less weight.
 *
 * @param suspected the same meters as a set
 */
public record KnownErrors(List<Distrust> meters, BitSet suspected) {
    /** Every meter is trusted. */
    public static final KnownErrors NONE = of(List.of());

    /** Returns the errors of these meters. */
    public static KnownErrors of(List<Distrust> meters) {
        BitSet suspected = new BitSet();
        meters.forEach(distrust -> suspected.set(distrust.meter()));
        return new KnownErrors(List.copyOf(meters), suspected);
    }

    /** Returns whether a meter is among them. */
    public boolean isSuspected(int meter) {
        return suspected.get(meter);
    }
}
