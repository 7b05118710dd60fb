/** What a grid's meters can and cannot protect, known before any attack. */
@NullMarked
package org.gridvigil.inspection;

import org.jspecify.annotations.NullMarked;
