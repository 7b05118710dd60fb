/** Writes the results of monitors, simulations and inspections as text and files. */
@NullMarked
package org.gridvigil.io.internal.output;

import org.jspecify.annotations.NullMarked;
