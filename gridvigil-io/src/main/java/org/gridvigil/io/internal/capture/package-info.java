/** Synchrophasor traffic in pcap, pcapng and raw streams. The addresses in it only tell flows apart. */
@NullMarked
package org.gridvigil.io.internal.capture;

import org.jspecify.annotations.NullMarked;
