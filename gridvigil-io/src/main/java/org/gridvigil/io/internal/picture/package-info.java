/** The grid as a drawing, for the report and the console. */
@NullMarked
package org.gridvigil.io.internal.picture;

import org.jspecify.annotations.NullMarked;
