/** The scenarios of the commands that simulate a grid. */
@NullMarked
package org.gridvigil.io.internal.simulation;

import org.jspecify.annotations.NullMarked;
