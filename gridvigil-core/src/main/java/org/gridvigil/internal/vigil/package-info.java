/** The default detector: a bank of CUSUMs on least-squares residuals, and the search for the meters behind an alarm. */
@NullMarked
package org.gridvigil.internal.vigil;

import org.jspecify.annotations.NullMarked;
