/** Recordings in, and events out. */
@NullMarked
package org.gridvigil.io;

import org.jspecify.annotations.NullMarked;
