/** The Kafka Streams application, and the clients that feed it and read it. */
@NullMarked
package org.gridvigil.fleet.internal;

import org.jspecify.annotations.NullMarked;
