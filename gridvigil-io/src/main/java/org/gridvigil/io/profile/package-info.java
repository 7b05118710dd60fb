/** Profile files, which store the result of a calibration. */
@NullMarked
package org.gridvigil.io.profile;

import org.jspecify.annotations.NullMarked;
