/**
 * Stage 4 of {@code vigil}: says what explains an alarm. It is a pure function of an {@link Inquiry} and an immutable
 * window of evidence, and has no state to save. {@link Identifier} is the way in. A new cause is a {@link HypothesisKind}.
 */
@NullMarked
package org.gridvigil.internal.vigil.identify;

import org.jspecify.annotations.NullMarked;
