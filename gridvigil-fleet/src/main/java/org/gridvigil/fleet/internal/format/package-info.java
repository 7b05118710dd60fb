/** The records on a fleet's topics. {@code docs/fleet.md} describes them for other programs. */
@NullMarked
package org.gridvigil.fleet.internal.format;

import org.jspecify.annotations.NullMarked;
