/** Guesses a starting meter file from a recording's column names and first readings. */
@NullMarked
package org.gridvigil.io.internal.guess;

import org.jspecify.annotations.NullMarked;
