/** Sends stored events to other systems, in order and at least once. */
@NullMarked
package org.gridvigil.server.internal.alert;

import org.jspecify.annotations.NullMarked;
