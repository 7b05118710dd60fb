/** The self-contained HTML report of a run. */
@NullMarked
package org.gridvigil.io.report;

import org.jspecify.annotations.NullMarked;
