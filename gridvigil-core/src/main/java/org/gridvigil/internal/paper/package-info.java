/** The detectors of Kurt, Yılmaz and Wang, and those that they compare them with. */
@NullMarked
package org.gridvigil.internal.paper;

import org.jspecify.annotations.NullMarked;
