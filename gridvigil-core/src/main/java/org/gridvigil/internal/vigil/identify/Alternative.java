package org.gridvigil.internal.vigil.identify;

/**
 * A meter that would explain the evidence as well as a named one does.
 *
 * @param sizeRatio the size that its error would have, over that of the named meter
 */
public record Alternative(int meter, double sizeRatio) {}
