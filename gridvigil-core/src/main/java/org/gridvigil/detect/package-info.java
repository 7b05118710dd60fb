/** What a detector is given, and what it answers. */
@NullMarked
package org.gridvigil.detect;

import org.jspecify.annotations.NullMarked;
