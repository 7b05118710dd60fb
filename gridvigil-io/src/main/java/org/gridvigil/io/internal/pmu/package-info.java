/** IEEE C37.118 synchrophasor frames, of 2005 and 2011, and their alignment by time. It opens no socket. */
@NullMarked
package org.gridvigil.io.internal.pmu;

import org.jspecify.annotations.NullMarked;
