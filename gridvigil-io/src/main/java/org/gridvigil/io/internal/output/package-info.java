/** Sinks that write a monitor's results. */
@NullMarked
package org.gridvigil.io.internal.output;

import org.jspecify.annotations.NullMarked;
