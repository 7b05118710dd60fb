/** Tables as people and historians export them, read a row at a time, and CSV as we write it. */
@NullMarked
package org.gridvigil.io.internal.table;

import org.jspecify.annotations.NullMarked;
