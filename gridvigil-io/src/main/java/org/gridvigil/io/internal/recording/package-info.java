/** Measurement files, and the meter files that say what their columns are. */
@NullMarked
package org.gridvigil.io.internal.recording;

import org.jspecify.annotations.NullMarked;
