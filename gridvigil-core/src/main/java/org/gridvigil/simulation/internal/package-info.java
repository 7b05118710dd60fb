/** How a simulated grid is loaded, operated and metered. */
@NullMarked
package org.gridvigil.simulation.internal;

import org.jspecify.annotations.NullMarked;
