/** Readings as functions of the grid's state. */
@NullMarked
package org.gridvigil.internal.model;

import org.jspecify.annotations.NullMarked;
