/** Stored calibrations. */
@NullMarked
package org.gridvigil.io.profile;

import org.jspecify.annotations.NullMarked;
