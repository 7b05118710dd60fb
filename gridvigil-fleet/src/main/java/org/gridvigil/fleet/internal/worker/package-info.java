/** A worker: the Kafka Streams topology, each area's monitor, and its state in Kafka. */
@NullMarked
package org.gridvigil.fleet.internal.worker;

import org.jspecify.annotations.NullMarked;
