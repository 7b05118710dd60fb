/** Runs a monitor on a feed, and stores its events, its evidence and its checkpoint. */
@NullMarked
package org.gridvigil.server.internal.watch;

import org.jspecify.annotations.NullMarked;
