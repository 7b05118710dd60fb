/** Runs a monitor on a feed, and makes what it finds durable. */
@NullMarked
package org.gridvigil.server.internal.watch;

import org.jspecify.annotations.NullMarked;
