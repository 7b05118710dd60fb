/** What a grid's meters can and cannot protect, and whether their readings are as stated, known before any attack. */
@NullMarked
package org.gridvigil.inspection;

import org.jspecify.annotations.NullMarked;
