/** Delimited text, read and written a row at a time. */
@NullMarked
package org.gridvigil.io.table;

import org.jspecify.annotations.NullMarked;
