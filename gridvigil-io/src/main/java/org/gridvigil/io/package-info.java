/** Reads recordings, and writes events as JSON lines. */
@NullMarked
package org.gridvigil.io;

import org.jspecify.annotations.NullMarked;
