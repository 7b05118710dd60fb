package org.gridvigil.internal.vigil;

import java.util.List;

/**
 * Branches whose switching explains the readings.
 *
 * @param alternatives other branches, any one of which would explain them as well in place of the last
 */
record Switching(List<Integer> branches, List<Integer> alternatives) {}
