/** Events as they are stored and sent on. */
@NullMarked
package org.gridvigil.io.internal.event;

import org.jspecify.annotations.NullMarked;
