/** Stage 7 of {@code vigil}: turns open troubles into public findings. It has no state. {@link Reporter} is the way in. */
@NullMarked
package org.gridvigil.internal.vigil.report;

import org.jspecify.annotations.NullMarked;
