/** From rows of readings to incidents and their events. */
@NullMarked
package org.gridvigil.monitor;

import org.jspecify.annotations.NullMarked;
