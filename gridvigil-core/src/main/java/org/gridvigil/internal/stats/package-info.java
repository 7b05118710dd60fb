/** Small statistical parts that several detectors share. */
@NullMarked
package org.gridvigil.internal.stats;

import org.jspecify.annotations.NullMarked;
