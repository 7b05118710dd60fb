/**
 * Stage 3 of {@code vigil}: the statistical tests. They say that something has changed and since when, but not what it
 * is. {@link ChangeDetector} is the way in. A new test of residuals is a {@link TestFamily}.
 */
@NullMarked
package org.gridvigil.internal.vigil.detection;

import org.jspecify.annotations.NullMarked;
