/** Grid files and the built-in grids. */
@NullMarked
package org.gridvigil.io.grid;

import org.jspecify.annotations.NullMarked;
