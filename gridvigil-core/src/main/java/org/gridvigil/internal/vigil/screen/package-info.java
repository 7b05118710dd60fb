/**
 * Stage 1 of {@code vigil}: cuts intervals into frames, and finds the readings that are wrong whatever the other meters
 * say. These are the impossible, the frozen and the missing ones. {@link Screen} is the way in.
 */
@NullMarked
package org.gridvigil.internal.vigil.screen;

import org.jspecify.annotations.NullMarked;
