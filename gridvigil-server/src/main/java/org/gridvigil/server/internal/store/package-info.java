/** The durable incidents, their evidence and the monitor's checkpoint, in SQLite. */
@NullMarked
package org.gridvigil.server.internal.store;

import org.jspecify.annotations.NullMarked;
