/** Seeded simulation of a grid's meters, and of attacks on them. It exists to test detectors. */
@NullMarked
package org.gridvigil.simulation;

import org.jspecify.annotations.NullMarked;
