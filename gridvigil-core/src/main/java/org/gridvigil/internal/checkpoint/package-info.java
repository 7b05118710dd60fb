/** The contents of a checkpoint: the sections of format 2, and the reader of format 1, which had none. */
@NullMarked
package org.gridvigil.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
