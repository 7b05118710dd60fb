/**
 * Stage 2 of {@code vigil}: fits each frame, and gives its normalised residuals. {@link Fitter} is the way in, and
 * {@link ResidualModel} is the seam behind which the fit can be replaced.
 */
@NullMarked
package org.gridvigil.internal.vigil.residual;

import org.jspecify.annotations.NullMarked;
