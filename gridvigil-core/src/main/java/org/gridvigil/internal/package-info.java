/** The workings. Nothing here or below is promised to stay as it is. */
@NullMarked
package org.gridvigil.internal;

import org.jspecify.annotations.NullMarked;
