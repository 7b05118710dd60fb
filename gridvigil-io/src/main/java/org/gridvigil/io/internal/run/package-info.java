/** Takes a whole recording through a monitor, or through learning a profile. */
@NullMarked
package org.gridvigil.io.internal.run;

import org.jspecify.annotations.NullMarked;
