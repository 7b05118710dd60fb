package org.gridvigil.internal.vigil;

/** A meter that the evidence cannot tell from a suspect, and its size per unit of the suspect's if it is the one. */
record Rival(int meter, double sizeRatio) {}
