/** Stage 6 of {@code vigil}: gives the state that can be trusted. {@link Recovery} is the way in. */
@NullMarked
package org.gridvigil.internal.vigil.recover;

import org.jspecify.annotations.NullMarked;
