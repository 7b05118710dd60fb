/** The records on a fleet's topics. {@code docs/reference/fleet.md} describes them for other programs. */
@NullMarked
package org.gridvigil.fleet.internal.format;

import org.jspecify.annotations.NullMarked;
