/** Sinks that write a monitor's results. */
@NullMarked
package org.gridvigil.io.output;

import org.jspecify.annotations.NullMarked;
