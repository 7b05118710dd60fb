/** Sparse least squares on a fixed pattern. */
@NullMarked
package org.gridvigil.internal.sparse;

import org.jspecify.annotations.NullMarked;
