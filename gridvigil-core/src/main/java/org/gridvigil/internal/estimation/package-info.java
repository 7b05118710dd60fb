/** Finding the state that best explains a set of readings. */
@NullMarked
package org.gridvigil.internal.estimation;

import org.jspecify.annotations.NullMarked;
