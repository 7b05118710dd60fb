/** Learns a baseline from an attack-free history. */
@NullMarked
package org.gridvigil.internal.learning;

import org.jspecify.annotations.NullMarked;
