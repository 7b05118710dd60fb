/** Keeps the incidents, their evidence and the monitor's checkpoint in an SQLite file. */
@NullMarked
package org.gridvigil.server.internal.store;

import org.jspecify.annotations.NullMarked;
