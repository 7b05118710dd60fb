/** The network that the meters watch. Everything is immutable, per unit and in radians. */
@NullMarked
package org.gridvigil.grid;

import org.jspecify.annotations.NullMarked;
