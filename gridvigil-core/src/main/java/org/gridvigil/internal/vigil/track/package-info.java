/**
 * Stage 5 of {@code vigil}: keeps the open findings. It decides what to ask identification and when, adopts the answers,
 * and follows each trouble until it ends. {@link Tracker} is the way in.
 */
@NullMarked
package org.gridvigil.internal.vigil.track;

import org.jspecify.annotations.NullMarked;
