/** Finds the columns whose first readings are in another unit, or have another sign, than the set-up states. */
@NullMarked
package org.gridvigil.internal.units;

import org.jspecify.annotations.NullMarked;
