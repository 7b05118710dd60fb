package org.gridvigil.simulation;

/**
 * Something that is going on in an operated grid during one step, and is no attack.
 *
 * @param where the id of a meter, or the name of a branch, bus or device
 * @param detail what else there is to know, in words, or nothing
 */
public record FieldEvent(FieldEffect effect, String where, String detail) {}
