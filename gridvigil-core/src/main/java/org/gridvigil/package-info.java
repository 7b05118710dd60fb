/** Finds, names and undoes attacks on a power grid's measurements. */
@NullMarked
package org.gridvigil;

import org.jspecify.annotations.NullMarked;
